export const solve = (input: string): string => `day 15 read ${input.length} characters`;
