// `.export`: exports each declaration that has a pasted name.
import type * as t from '@babel/types';
import { isClass, isDeclaration } from '../../syntax/node-types.js';
import type { Call } from '../analyze/facts.js';
import type { Frame } from '../evaluate/frame.js';
import { moveComments } from '../../syntax/comments.js';
import * as n from '../../syntax/nodes.js';
import { declaredNames, fields, isFunction, isTypeDeclaration, walk } from '../../syntax/tree.js';
import type { Mark, Marks } from '../template/marks.js';

/** The mark of a name that counts as pasted, and so is public. */
function publicMark(marks: Marks, id: t.Identifier): Mark | undefined {
  const mark = marks.get(id);
  const renamed = mark?.variable?.renamed;
  const isPublic = renamed === undefined ? mark?.pasted && !mark.isGensym : !marks.mentionsGensym(renamed);
  return isPublic ? mark : undefined;
}

/** Exports what `out` declares from `start` on. */
export function exportStatements(marks: Marks, call: Call, frame: Frame, out: t.Node[], start: number): void {
  for (const statement of out.splice(start)) {
    if (statement.type === 'IfStatement' || statement.type === 'SwitchStatement')
      markUnexported(marks, statement);
    const ids = declaredNames(statement);
    const exported = ids.filter((id) => {
      const mark = publicMark(marks, id);
      return mark && !mark.isExported && (mark.isExported = true);
    });
    if (exported.length === 0) {
      out.push(statement);
    } else if (call.exports === 'commonjs') {
      out.push(
        statement,
        ...(isTypeOnly(statement) ? [] : exported.map((id) => assignToExports(marks, id, frame))),
      );
    } else if (exported.length === ids.length && !isUsing(statement)) {
      const wrapper = n.exporting(statement, statement);
      // The comment above a decorated abstract class is its first decorator's.
      const [decorator] = (statement.type === 'ClassDeclaration' && statement.decorators) || [];
      if (decorator) moveComments(decorator, wrapper);
      moveComments(statement, wrapper);
      out.push(wrapper);
    } else {
      const specifiers = exported.map((id) => n.exportSpecifier(referenceTo(marks, id), marks.finalName(id)));
      out.push(statement, n.exporting(statement, specifiers));
    }
  }
}

function isUsing(statement: t.Node): boolean {
  return statement.type === 'VariableDeclaration' && statement.kind.endsWith('using');
}

function isTypeOnly(statement: t.Node): boolean {
  return Boolean(fields(statement).declare) || isTypeDeclaration(statement);
}

function referenceTo(marks: Marks, id: t.Identifier): t.Identifier {
  const reference = n.identifier(id, id.name);
  marks.set(reference, marks.get(id) as Mark);
  return reference;
}

function assignToExports(marks: Marks, id: t.Identifier, frame: Frame): t.Statement {
  const name = marks.finalName(id);
  if (name === '__proto__')
    throw frame.error(id, 'Assigning to `exports.__proto__` would not export it. Add a prefix to the name.');
  const target = n.access(id, n.identifier(id, 'exports'), n.identifier(id, name));
  return n.assignment(id, target, referenceTo(marks, id));
}

/** A declaration in a branch cannot be exported. If nothing uses it either, the user expected otherwise. */
function markUnexported(marks: Marks, branching: t.Node): void {
  walk(branching, (node) => {
    for (const id of isDeclaration(node) ? declaredNames(node) : []) {
      const mark = publicMark(marks, id);
      if (mark) mark.isStranded = true;
    }
    return !isFunction(node) && !isClass(node);
  });
}
