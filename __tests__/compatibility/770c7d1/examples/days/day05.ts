export const solve = (input: string): string => `day 5 read ${input.length} characters`;
