const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { constants } = require('../../cli/support');
const { createProject, ROOT } = require('../../support/project');
const { tsconfig } = require('../typescript/support');

const [SCRIPT] = /(?<=title=api-diff\.sh\n)[^]*?(?=^```)/m.exec(
  fs.readFileSync(`${ROOT}/docs/tools.md`, 'utf8'),
);

test.each(['typescript70', 'typescript7'])(
  "the manual's script shows a change of data as one of the API, with %s",
  (typescript) => {
    const project = createProject(
      {
        '.gitignore': 'node_modules',
        'package.json': '{}',
        'api-diff.sh': SCRIPT,
        'tsconfig.json': tsconfig({ noEmit: true, rootDir: 'src' }, { include: ['src'] }),
        'names.json': '["up", "down"]',
        'src/index.ts': `import names from '../names.json';\n${constants('names')}`,
        'node_modules/.bin/.keep': '',
      },
      { typescript },
    );
    project.write({
      'node_modules/.bin/idents': `#!/bin/sh\nexec node "${ROOT}/dist/src/cli/index.js" "$@"\n`,
    });
    fs.chmodSync(project.path('node_modules/.bin/idents'), 0o755);
    const sh = (line) => spawnSync('sh', ['-c', line], { cwd: project.root, encoding: 'utf8' });
    sh(
      'git init -q -b main && git add . && git -c user.name=test -c user.email=test@example.com commit -qm base',
    );
    project.write({ 'names.json': '["up", "left"]' });
    const { status, stdout, stderr } = sh('sh api-diff.sh main');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout.match(/^[+-]export.*/gm)).toEqual([
      '-export declare const DOWN = "down";',
      '+export declare const LEFT = "left";',
    ]);
  },
);
