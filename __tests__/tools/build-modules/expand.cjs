// Expands the files that are named, in one process, and prints the code or the error of each as JSON.
const { readFileSync } = require('node:fs');
const { expand } = require('idents.macro/api');

const [options, ...files] = process.argv.slice(2);
const results = files.map((filename) => {
  try {
    const { code, dependencies } = expand(readFileSync(filename, 'utf8'), {
      ...JSON.parse(options),
      filename,
    });
    return [filename, { code, dependencies }];
  } catch ({ name, reason, line, dependencies }) {
    return [filename, { name, reason, line, dependencies }];
  }
});
console.log(JSON.stringify(Object.fromEntries(results)));
