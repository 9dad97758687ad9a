// Rewrites a CommonJS file so that its code passes through `paste`, without changing what it means.
const { parseSync, traverse } = require('@babel/core');

const PARAMETER = 'passedValue';

/** Whether code that is moved into an arrow function still parses and means the same. */
function canMoveIntoArrow(path) {
  const owner = path.getFunctionParent()?.node;
  return !owner?.async && !owner?.generator;
}

/** Whether the expression is there only for its value: no target, callee, name or directive. */
function isPlainValue(path) {
  const { key, listKey, parent, parentPath } = path;
  if (path.isSuper() || path.isFunction() || path.isClass()) return false;
  if (listKey === 'arguments') return parent.callee.name !== 'require';
  if (parentPath.isBinary()) return true;
  if (parentPath.isAssignmentExpression()) return key === 'right';
  if (parentPath.isVariableDeclarator()) return key === 'init';
  return parentPath.isReturnStatement() || parentPath.isConditional() || listKey === 'elements';
}

/** Each way gives the visitor that calls `surround(start, end, before, after)`. */
const WAYS = {
  // function f(a) { BODY }   →   function f(a) { return paste(() => { BODY }); }
  'function bodies': (surround) => ({
    Function(path) {
      const body = path.get('body');
      if (!body.isBlockStatement() || body.node.body.length === 0 || !canMoveIntoArrow(body)) return;
      // In the arrow, `var a` would declare another variable than the parameter `a`.
      const isRedeclared = ({ kind, constantViolations }) =>
        kind === 'param' && constantViolations.some((write) => write.isVariableDeclarator());
      if (Object.values(path.scope.bindings).some(isRedeclared)) return;
      surround(body.node.body[0].start, body.node.end - 1, 'return paste(() => {', '});');
    },
  }),
  // VALUE   →   paste(VALUE, (passedValue) => passedValue)
  'expressions as arguments': (surround) =>
    everyThirdValue(({ start, end }) =>
      surround(start, end, ' paste((', `), (${PARAMETER}) => ${PARAMETER})`),
    ),
  // VALUE   →   paste(0, (passedValue) => VALUE)
  'expressions as templates': (surround) =>
    everyThirdValue(({ start, end }) => surround(start, end, ` paste(0, (${PARAMETER}) => (`, '))')),
};

function everyThirdValue(wrap) {
  let seen = 0;
  return {
    Expression(path) {
      if (isPlainValue(path) && canMoveIntoArrow(path) && seen++ % 3 === 0) wrap(path.node);
    },
  };
}

/** Gives the new text, and the number of calls in it. */
function wrap(text, way) {
  const ast = parseSync(text, { sourceType: 'script', configFile: false, babelrc: false });
  const insertions = [];
  let calls = 0;
  const surround = (start, end, before, after) => {
    calls++;
    // At one offset, the outer call opens first and closes last.
    insertions.push({ at: start, rank: calls, text: before }, { at: end, rank: -calls, text: after });
  };
  traverse(ast, WAYS[way](surround));
  const [first] = ast.program.body;
  insertions.push({ at: first.start, rank: 0, text: "const { paste } = require('idents.macro');\n" });
  insertions.sort((a, b) => a.at - b.at || a.rank - b.rank);
  const pieces = insertions.map(
    ({ at, text: added }, i) => text.slice(insertions[i - 1]?.at ?? 0, at) + added,
  );
  return { text: pieces.join('') + text.slice(insertions.at(-1).at), calls };
}

module.exports = { WAYS: Object.keys(WAYS), wrap };
