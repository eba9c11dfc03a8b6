import type * as Ast from 'oxc-parser';
import type { CallExpr, Expr, Timing } from './facts';
import { isFunctionNode } from './nodes';
import { readFunction } from './read-functions';
import { readTypeArgs } from './read-types';
import { type Reader, rangeOf } from './reader';

const CALLS_BACK_AT_ONCE = new Set(
  'map flatMap forEach filter find findIndex findLast some every reduce reduceRight sort from Promise'.split(' '),
);
const CALLS_BACK_LATER = new Set(
  'setTimeout setInterval setImmediate requestAnimationFrame addEventListener debounce throttle'.split(' '),
);
/** What compilers wrap a `require` in. */
const INTEROP_HELPER = /^_+(import(Star|Default)|interop\w+|toESM)$/;
const LOADS_PAST_MOCK = new Set(['requireActual', 'importActual']);
const NO_ARGUMENTS: Expr[] = [];
/** The methods that put their arguments into an array, a set or a map. */
export const ADDING_METHODS = new Set(['push', 'unshift', 'splice', 'fill', 'add', 'set']);

function callbackTiming(calleeName: string): Timing {
  if (CALLS_BACK_AT_ONCE.has(calleeName)) return 'now';
  return CALLS_BACK_LATER.has(calleeName) ? 'later' : 'maybe';
}

function readCallee(reader: Reader, node: Ast.CallExpression | Ast.NewExpression): Expr {
  const inner = node.callee.type === 'ParenthesizedExpression' ? node.callee.expression : node.callee;
  if (isFunctionNode(inner))
    return { kind: 'function', start: inner.start, end: inner.end, fn: readFunction(reader, inner, 'now') };
  return reader.readExpr(node.callee, node.type === 'CallExpression' && node.optional ? 'probe-call' : 'call');
}

function readArgument(reader: Reader, node: Ast.Argument, call: CallExpr): Expr {
  if (isFunctionNode(node)) {
    const fn = readFunction(reader, node, callbackTiming(call.name));
    fn.passedTo = call;
    return { kind: 'function', start: node.start, end: node.end, fn };
  }
  if (node.type === 'MemberExpression' && CALLS_BACK_LATER.has(call.name)) {
    const value = reader.readExpr(node);
    const use = reader.self?.uses.at(-1);
    if (use?.start === node.start && node.object.type === 'ThisExpression') use.isDeferredCallback = true;
    return value;
  }
  if (node.type !== 'ThisExpression') return reader.readExpr(node);
  // `method.bind(this)` hands nothing on yet.
  if (call.name !== 'bind') reader.use('escape', '', node);
  return reader.readThis(node);
}

function readArguments(reader: Reader, nodes: Ast.Argument[], call: CallExpr): void {
  const args = new Array<Expr>(nodes.length);
  let isBare = true;
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    const arg = (args[index] = readArgument(reader, node, call));
    isBare &&= arg.start === node.start && arg.end === node.end;
  }
  call.args = args;
  call.argRanges = isBare ? args : nodes.map(rangeOf);
}

/** A bundler's `require.context()` or `import.meta.glob()`. */
function loadsFolder(callee: Ast.Node, name: string): boolean {
  if (callee.type !== 'MemberExpression') return false;
  const { object } = callee;
  return object.type === 'Identifier'
    ? object.name === 'require' && name === 'context'
    : object.type === 'MetaProperty' && name.startsWith('glob');
}

export function readCall(reader: Reader, node: Ast.CallExpression | Ast.NewExpression): Expr {
  const { start, end } = node;
  const { file } = reader;
  const callee = readCallee(reader, node);
  const isSuper = callee.kind === 'this' && callee.isSuper;
  const call: CallExpr = {
    kind: node.type === 'NewExpression' ? 'new' : 'call',
    start,
    end,
    callee,
    name: callee.kind === 'name' || callee.kind === 'member' ? callee.name : isSuper ? 'super' : '',
    args: NO_ARGUMENTS,
    argRanges: NO_ARGUMENTS,
    typeArgs: readTypeArgs(reader, node.typeArguments),
    fn: reader.fn,
    file,
    branch: reader.branch,
    next: undefined,
    holder: undefined,
    statement: undefined,
  };
  if (node.arguments.length > 0) readArguments(reader, node.arguments, call);
  const first: Expr | undefined = call.args[0];
  const loads = callee.kind === 'name' ? callee.name === 'require' : LOADS_PAST_MOCK.has(call.name);
  if (loads && first?.kind === 'literal') {
    file.loads.push({ kind: 'module', start, end, specifier: String(first.value), file, isRequire: true });
    return file.loads.at(-1)!;
  }
  file.loadsByPath ||= call.name === 'require' || loadsFolder(node.callee, call.name);
  if (first?.kind === 'module' && INTEROP_HELPER.test(call.name)) return first;
  if (isSuper && reader.self) reader.self.superCalls = [...reader.self.superCalls, call];
  if (callee.kind === 'member') {
    const { object } = callee;
    if (object.kind === 'call' || object.kind === 'new') object.next = call;
    else if (object.kind === 'name' && object.binding && ADDING_METHODS.has(call.name)) {
      (object.binding.mutations ??= []).push(call);
    }
  }
  file.calls.push(call);
  return call;
}
