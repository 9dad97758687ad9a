import 'idents.macro/build';
import './lengths.ts';
import './times.ts';
import { units } from './units.ts';

export const UNITS = [...units.values()].filter(({ name, base }) => name !== base);
