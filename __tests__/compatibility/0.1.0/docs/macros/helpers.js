import { range, toCase } from 'idents.macro';
export const FILES = range('a', 'c');
export const TITLES = ['first_name'].map((field) => toCase(field, 'title'));
