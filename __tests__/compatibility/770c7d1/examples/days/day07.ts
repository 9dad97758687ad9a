export const solve = (input: string): string => `day 7 read ${input.length} characters`;
