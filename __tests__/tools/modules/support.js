// A small icon set: one template, its barrel, and a program that prints what the barrel has.
const fs = require('node:fs');

const TEMPLATE = 'src/icons/$name$.js';

const ICONS = {
  'package.json': '{ "name": "icons" }',
  'svg/dot.svg': 'circle',
  'svg/arrow-up.svg': 'line',
  [TEMPLATE]: `import { each, files } from 'idents.macro';

const { name, text } = each(files('../../svg/*.svg'));

/** Draws $name$. */
export default function draw$Name$(fails) {
  if (fails) throw new Error(name);
  return text;
}
`,
  'src/icons/index.js': `import { each, files } from 'idents.macro';
const { name } = each(files('../../svg/*.svg'));
export { default as $Name$ } from './$name$.js';
`,
  'main.js': `import * as icons from './src/icons/index.js';
console.log(Object.keys(icons).sort().map((name) => name + ' ' + icons[name]()).join());
`,
};

/** What main.js prints at first. */
const PRINTED = 'ArrowUp line,Dot circle';

/** A template with a module for each text of a list, which exports that text. */
const templateOf = (list, head = '') =>
  `import { each, files } from 'idents.macro';\n${head}const name = each(${list});\nexport default name;\n`;

/** The paths of the files below a folder of the project. */
function filesIn(project, folder) {
  return fs
    .readdirSync(project.path(folder), { recursive: true })
    .filter((name) => fs.statSync(project.path(`${folder}/${name}`)).isFile())
    .sort();
}

module.exports = { ICONS, PRINTED, TEMPLATE, filesIn, templateOf };
