export const solve = (input: string): string => `day 25 read ${input.length} characters`;
