export const solve = (input: string): string => `day 2 read ${input.length} characters`;
