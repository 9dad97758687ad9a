export const solve = (input: string): string => `day 4 read ${input.length} characters`;
