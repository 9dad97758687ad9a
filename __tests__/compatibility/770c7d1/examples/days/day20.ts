export const solve = (input: string): string => `day 20 read ${input.length} characters`;
