// rollup.config.mjs; for rolldown.config.mjs, import 'idents.macro/rolldown'
import idents from 'idents.macro/rollup';

export default { input: 'src/main.js', output: { dir: 'dist' }, plugins: [idents()] };
