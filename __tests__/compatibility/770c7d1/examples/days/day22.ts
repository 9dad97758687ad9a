export const solve = (input: string): string => `day 22 read ${input.length} characters`;
