// webpack.config.mjs; for rspack.config.mjs, import 'idents.macro/rspack'
import idents from 'idents.macro/webpack';

export default { entry: './src/main.js', plugins: [idents()] };
