// build.mjs
import { build } from 'esbuild';
import idents from 'idents.macro/esbuild';

await build({ entryPoints: ['src/main.js'], bundle: true, outdir: 'dist', plugins: [idents()] });
