export const solve = (input: string): string => `day 9 read ${input.length} characters`;
