// With no build module, a package gives the build what it gives plain Node.
const { createProject } = require('../../support/project');
const { run } = require('../builds/support');
const { expandAll, valueOf } = require('./support');

/** The code before the value, and the value. */
const PROGRAMS = {
  postcss: [
    `import postcss from 'postcss';
    function variables(css) {
      const found = [];
      postcss.parse(css).walkDecls(/^--/, ({ prop, value }) => void found.push([prop, value]));
      return found;
    }`,
    `[variables(':root { --a: 1px; color: red; --b: blue }'), postcss([]).process('a{top:0}').css]`,
  ],
  yaml: [
    `import { parse, stringify } from 'yaml';
    const parsed = parse('a: [1]\\nb: { c: 2 }');`,
    `[parsed instanceof Object, parsed.a instanceof Array, parsed.b.constructor === Object, stringify({ at: new Date(0), map: new Map([[1, 2]]) })]`,
  ],
  zod: [
    `import { z } from 'zod';
    const User = z.object({ id: z.number().int(), name: z.string().regex(/^a/), role: z.enum(['x', 'y']).default('x') });
    const Admin = User.extend({ since: z.date() });`,
    `[Object.keys(Admin.shape), User.shape.role.unwrap().options, User.parse({ id: 1, name: 'ab' }), User.safeParse({ name: 'b' }).error.issues.map(({ code }) => code),
      Admin.shape.since.safeParse(new Date(0)).success, User.shape.id instanceof z.ZodNumber, z.toJSONSchema(User)]`,
  ],
  ajv: [
    `import Ajv from 'ajv';
    const SCHEMA = { type: 'object', properties: { id: { type: 'integer' }, tag: { enum: [{ a: 1 }] }, name: { type: 'string', pattern: '^a' } }, required: ['id'] };
    const validate = new Ajv({ allErrors: true }).compile(SCHEMA);
    const faultsOf = (row) => (validate(row) ? [] : validate.errors.map(({ keyword }) => keyword));`,
    `[{ id: 1, tag: { a: 1 } }, { name: 'b' }].map(faultsOf)`,
  ],
  protobufjs: [
    `import protobuf from 'protobufjs';
    const { root } = protobuf.parse('syntax = "proto3"; enum Tone { CALM = 0; LOUD = 1; } message Note { string text = 1; Tone tone = 2; }');
    const Note = root.lookupType('Note');`,
    `[Note.fieldsArray.map(({ name, id }) => [name, id]), Object.keys(root.lookupEnum('Tone').values), [...Note.encode({ text: 'a', tone: 1 }).finish()],
      Note.toObject(Note.decode(new Uint8Array([10, 1, 97])))]`,
  ],
  graphql: [
    `import { buildSchema, graphqlSync, isEnumType, parse, validate } from 'graphql';
    const schema = buildSchema('enum Tone { CALM LOUD } type Query { tone: Tone, size(of: Int): Int }');`,
    `[Object.keys(schema.getQueryType().getFields()), Object.values(schema.getTypeMap()).filter(isEnumType).map(({ name }) => name),
      validate(schema, parse('{ nope }')).map(({ message }) => message), graphqlSync({ schema, source: '{ size(of: 2) }', rootValue: { size: ({ of }) => of * 2 } }).data.size]`,
  ],
};

test.each(Object.entries(PROGRAMS))('%s', (name, [before, value]) => {
  const project = createProject(
    {
      'plain.mjs': `${before}\nconsole.log(JSON.stringify(${value}));`,
      'built.mjs': `import { inline } from 'idents.macro';\n${before}\nexport const value = inline(${value});`,
    },
    { [name]: name },
  );
  const { results } = expandAll(project, ['built.mjs']);
  expect(valueOf(results['built.mjs'])).toEqual(JSON.parse(run(project, ['plain.mjs'])));
});
