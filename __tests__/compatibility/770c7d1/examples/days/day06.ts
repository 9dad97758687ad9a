export const solve = (input: string): string => `day 6 read ${input.length} characters`;
