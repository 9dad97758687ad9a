// An icon library from a folder of SVG files: see icons/. A bundle gets only the icons that it imports.
import { ArrowUpIcon, Dot } from './icons/index.ts';

console.log(ArrowUpIcon({ size: 32 }));
console.log(Dot());
