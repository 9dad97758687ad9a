export const solve = (input: string): string => `day 3 read ${input.length} characters`;
