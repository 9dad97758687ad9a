// Whatever our reader answers by itself, for generated types, the compiler has to agree with.
const { inspect } = require('node:util');
const fc = require('fast-check');
const { expand, load } = require('../../support/engine');
const { createProject } = require('../../support/project');

const DECLARATIONS = `
  interface Base { id: 'x' | 'y'; 1: 'one'; readonly kind: 'a' | 'b' }
  interface Child extends Base { kind: 'a'; own?: 'o'; '2': 'two'; run(): void; get size(): 1 }
  interface Twice { a: 'first' }
  interface Twice { b: 'second' }
  class Box { a = 1; private b = 2; static c = 3; constructor(public id: string, other: 1) {} }
  enum Word { A = 'a', B = 'b' }
  enum Count { One = 1, Two }
  const LIST = ['a', 'b', 1] as const;
  const TABLE = { a: 'x', b: 1, 1: true } as const;
  const LOOSE = { a: 'x', id: 2 };
  type Keys<T> = keyof T;
  type Wrapped<T = 'd'> = { kind: T; a: 'w' };
  type Without<T, U> = Exclude<T, U>;`;

const OBJECTS = `Base Child Twice Box Wrapped {} {kind:'b';a:'z'} {a?:'q'}`.split(' ');
const VALUES = ['typeof TABLE', 'typeof LOOSE', 'typeof Word', 'typeof Count'];
const UNIONS = `'a' 'b' 'id' 'kind' 1 '1' '2' 2 true boolean never null Word Count Word.A`.split(' ');

const { union } = fc.letrec((tie) => {
  const form = (text) =>
    fc
      .tuple(...text.match(/%\w/g).map((part) => tie({ '%u': 'union', '%o': 'object', '%t': 'test' }[part])))
      .map((parts) => text.replace(/%\w/g, () => parts.shift()));
  const oneOf = (leaves, forms) =>
    fc.oneof({ maxDepth: 2 }, { arbitrary: fc.constantFrom(...leaves), weight: 6 }, ...forms.map(form));
  return {
    test: fc.oneof(fc.constantFrom('string', 'number'), tie('union')),
    union: oneOf(
      [...UNIONS, '(typeof LIST)[number]', '(typeof TABLE)[keyof typeof TABLE]'],
      [
        ...[
          '(%u | %u)',
          '(%u & %t)',
          'Exclude<%u, %t>',
          'Extract<%u, %t>',
          'Without<%u, %t>',
          'NonNullable<%u>',
        ],
        ...['(keyof %o)', '(keyof %o)', 'Keys<%o>', "%o['kind']", "%o['a']", '%o[%u]', '`${%u}-${%u}`'],
      ],
    ),
    object: oneOf(
      [...OBJECTS, ...VALUES.map((value) => `(${value})`)],
      [
        ...['(%o & %o)', '(%o | %o)', 'Omit<%o, %u>', 'Pick<%o, %u>', 'Partial<%o>', 'Required<%o>'],
        ...['Readonly<%o>', 'Record<%u, 1>', '{ [K in %u]: 1 }', 'Wrapped<%u>'],
      ],
    ),
  };
});

test('the reader is right wherever it does not ask', () => {
  const project = createProject({}, { typescript: 'typescript7' });
  const { answeringWith } = load('../../dist/src/inputs/types/client');
  const unasked = (task) => answeringWith(() => ({ refusal: 'it has asked.' }), task);
  const seed = Number(process.env.SEED ?? 1);
  const types = new Set(fc.sample(union, { seed, numRuns: Number(process.env.RUNS ?? 800) }));
  const answered = [...types].flatMap((type) => {
    try {
      const source = `${DECLARATIONS}\nanswer = membersOf<${type}>();`;
      const [, list] = unasked(() => expand(source, { filename: project.path('main.ts') })).split(
        'answer = ',
      );
      return [
        {
          type,
          members:
            eval(list)
              .map((member) => inspect(member))
              .join(' | ') || 'never',
        },
      ];
    } catch (error) {
      if (error.name === 'MacroError') return [];
      throw error;
    }
  });
  expect(answered.length).toBeGreaterThan(100);

  // A type that is an error by itself, such as `Pick` of a key that is not there, has no right answer.
  const lines = answered.flatMap(({ type, members }, n) => [
    `type T${n} = ${type};`,
    `same<T${n}, ${members}>(true);`,
  ]);
  project.write({
    'check.ts': `${lines.join('\n')}${DECLARATIONS}
      type Text<T> = T extends string | number | boolean | null | undefined ? \`\${T}\` : 'no literal';
      declare function same<A, B>(is: [A, Text<B>] extends [B, Text<A>] ? true : false): void;
      export {};`,
  });
  const { stdout } = project.node(['node_modules/typescript/bin/tsc', '--noEmit', '--strict', 'check.ts']);
  const faulty = new Set([...stdout.matchAll(/^check\.ts\((\d+)/gm)].map(([, line]) => Number(line)));
  expect(faulty.size).toBeLessThan(answered.length);
  expect(answered.filter((_, n) => faulty.has(2 * n + 2) && !faulty.has(2 * n + 1))).toEqual([]);
});
