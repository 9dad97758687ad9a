export const solve = (input: string): string => `day 12 read ${input.length} characters`;
