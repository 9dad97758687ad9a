import type * as t from '@babel/types';
import { toCase } from '../../../case/index.js';
import { jsDoc } from '../../../syntax/comments.js';
import { isIdentifierName } from '../../../syntax/names.js';
import * as n from '../../../syntax/nodes.js';
import type { ClassMacro, MacroContext } from '../macro.js';
import { type Field, type Struct, structOf } from './struct-fields.js';

interface StructSettings {
  setters: boolean;
  case: unknown;
  private: boolean;
}

export const makeStructAndGetters: ClassMacro = {
  kind: 'class',
  usage: "makeStructAndGetters('Point', ['x', 'y'], { setters: true })",
  arguments: [1, 3],
  declare(args, context) {
    const [name, second] = args;
    if (typeof name !== 'string')
      throw context.mismatch(context.node(0), name, 'a string as the name of the class');
    // With a type, the list of fields may be left out.
    const hasList =
      args.length > 2 || typeof second !== 'object' || second === null || Symbol.iterator in second;
    const index = hasList ? 2 : 1;
    const options = context.options<StructSettings>(args[index] ?? {}, index, {
      setters: 'boolean',
      case: 'any',
      private: 'boolean',
    });
    const struct = structOf(context, hasList ? second : undefined);
    const members = new Members(context, options, context.node(index, 'case'));
    const at = context.call.node;
    const body = [
      ...struct.fields.map((field) => members.property(field)),
      ...(struct.fields.length > 0 ? [members.constructorOf(struct)] : []),
      ...struct.fields.flatMap((field) => [
        members.getter(field),
        ...(options.setters && !field.isReadonly ? [members.setter(field)] : []),
      ]),
    ];
    return n.make(at, {
      type: 'ClassDeclaration',
      id: context.pasted(context.checkName(name, context.node(0)), context.node(0)),
      typeParameters: struct.typeParameters,
      superClass: null,
      body: n.make(at, { type: 'ClassBody', body }),
    });
  },
};

class Members {
  constructor(
    private readonly context: MacroContext,
    private readonly options: Partial<StructSettings>,
    private readonly caseAt: t.Node,
  ) {}

  property(field: Field): t.Node {
    return n.make(field.at, {
      type: this.options.private ? 'ClassPrivateProperty' : 'ClassProperty',
      key: this.key(field),
      value: null,
      computed: false,
      static: false,
      optional: field.isOptional || undefined,
      readonly: field.isReadonly || undefined,
      typeAnnotation: annotationOf(field),
      leadingComments: field.comments?.(),
    });
  }

  constructorOf({ fields, type }: Struct): t.Node {
    const at = this.context.call.node;
    const properties = fields.map((field) => {
      const property = n.property(field.at, field.name, this.local(field), this.context.quote);
      return { ...property, shorthand: property.key.type === 'Identifier' };
    });
    const parameter = n.make(at, {
      type: 'ObjectPattern',
      properties,
      typeAnnotation: type && n.annotation(type),
    });
    const body = fields.map((field) => n.assignment(field.at, this.self(field), this.local(field)));
    const constructor = {
      ...method(at, n.identifier(at, 'constructor'), [parameter], body),
      kind: 'constructor' as const,
    };
    if (type || !this.context.dialect.isChecked) return constructor;
    const members = fields.map(({ name }) => `${isIdentifierName(name) ? name : JSON.stringify(name)}: any`);
    return { ...constructor, leadingComments: [jsDoc([`@param {{ ${members.join(', ')} }} fields`])] };
  }

  getter(field: Field): t.Node {
    const getter = method(
      field.at,
      this.accessorName('get', field),
      [],
      [n.returning(field.at, this.self(field))],
    );
    return { ...getter, returnType: annotationOf(field), leadingComments: field.comments?.() };
  }

  setter(field: Field): t.Node {
    const { at } = field;
    const typeAnnotation = annotationOf(field);
    const parameter = { ...n.identifier(at, 'value'), typeAnnotation };
    const body = [n.assignment(at, this.self(field), n.identifier(at, 'value'))];
    const returnType = typeAnnotation && n.annotation(n.make(at, { type: 'TSVoidKeyword' }));
    return { ...method(at, this.accessorName('set', field), [parameter], body), returnType };
  }

  private accessorName(verb: string, { name, at }: Field): t.Node {
    return this.context.pasted(
      this.context.recase(`${verb}_${name}`, this.options.case ?? 'camel', this.caseAt),
      at,
    );
  }

  /** The field's name where only an identifier will do. */
  private local({ name, at }: Field): t.Node {
    return this.context.pasted(
      isIdentifierName(name) ? name : `_${toCase(name, 'camel').replace(/\P{ID_Continue}/gu, '')}`,
      at,
    );
  }

  private key(field: Field): t.Node {
    if (field.name === 'constructor') {
      throw this.context.error(
        field.at,
        'A class cannot have a field named `constructor`. Give the field another name.',
      );
    }
    if (!this.options.private) return this.context.pasted(field.name, field.at);
    return n.make(field.at, { type: 'PrivateName', id: this.local(field) });
  }

  private self(field: Field): t.Node {
    return n.access(field.at, n.make(field.at, { type: 'ThisExpression' }), this.key(field));
  }
}

function method(at: t.Node, key: t.Node, params: t.Node[], body: t.Node[]): t.ClassMethod {
  const flags = { computed: false, static: false, async: false, generator: false };
  return n.make(at, { type: 'ClassMethod', kind: 'method', key, params, body: n.block(at, body), ...flags });
}

/** An optional field may be assigned `undefined`, which `exactOptionalPropertyTypes` wants said. */
function annotationOf({ at, type, isOptional }: Field): t.TSTypeAnnotation | undefined {
  const own = type?.();
  if (!own || !isOptional) return own && n.annotation(own);
  const types = (own.type === 'TSUnionType' ? own.types : [own]).filter(
    (each) => each.type !== 'TSUndefinedKeyword',
  );
  return n.annotation(
    n.make(at, { type: 'TSUnionType', types: [...types, n.make(at, { type: 'TSUndefinedKeyword' })] }),
  );
}
