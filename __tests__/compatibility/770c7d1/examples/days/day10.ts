export const solve = (input: string): string => `day 10 read ${input.length} characters`;
