// Compiles TypeScript and JSX for webpack, and passes the source map on, as babel-loader does.
const { transformSync } = require('@babel/core');

module.exports = function compile(text, inputSourceMap) {
  const { code, map } = transformSync(text, {
    filename: this.resourcePath,
    sourceFileName: this.resourcePath,
    configFile: false,
    presets: [require.resolve('@babel/preset-typescript'), require.resolve('@babel/preset-react')],
    sourceMaps: true,
    inputSourceMap: inputSourceMap ?? undefined,
  });
  this.callback(null, code, map);
};
