export const solve = (input: string): string => `day 21 read ${input.length} characters`;
