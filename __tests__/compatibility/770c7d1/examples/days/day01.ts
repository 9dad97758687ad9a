export const solve = (input: string): string => `day 1 read ${input.length} characters`;
