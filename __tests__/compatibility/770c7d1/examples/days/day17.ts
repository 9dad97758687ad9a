export const solve = (input: string): string => `day 17 read ${input.length} characters`;
