export const solve = (input: string): string => `day 11 read ${input.length} characters`;
