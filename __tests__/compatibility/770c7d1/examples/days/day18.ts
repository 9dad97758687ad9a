export const solve = (input: string): string => `day 18 read ${input.length} characters`;
