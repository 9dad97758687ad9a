export const solve = (input: string): string => `day 23 read ${input.length} characters`;
