export const solve = (input: string): string => `day 19 read ${input.length} characters`;
