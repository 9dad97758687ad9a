export const solve = (input: string): string => `day 16 read ${input.length} characters`;
