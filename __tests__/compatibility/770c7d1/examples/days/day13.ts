export const solve = (input: string): string => `day 13 read ${input.length} characters`;
