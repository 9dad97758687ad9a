export const solve = (input: string): string => `day 8 read ${input.length} characters`;
