export const solve = (input: string): string => `day 24 read ${input.length} characters`;
