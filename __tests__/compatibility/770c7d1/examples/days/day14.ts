export const solve = (input: string): string => `day 14 read ${input.length} characters`;
