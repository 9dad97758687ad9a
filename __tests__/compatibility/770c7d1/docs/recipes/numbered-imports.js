import { each, range } from 'idents.macro';
import * as day$n_pad2$ from './day$n_pad2$.js';

const n = each(range(1, 2));

export const days = { day$n_pad2$ };
