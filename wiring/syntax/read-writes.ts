import type * as Ast from 'oxc-parser';
import type { Range } from '../source/text';
import type { Binding, Expr, Initializer, TypeFacts } from './facts';
import { isFunctionNode, opaque, staticKey } from './nodes';
import { readFunction } from './read-functions';
import { readType } from './read-types';
import type { Reader } from './reader';

export function readAssignment(reader: Reader, node: Ast.AssignmentExpression, statement: Range | undefined): Expr {
  const { left, right } = node;
  // A handler stored on another object is not called by storing it.
  const isHandler = isFunctionNode(right) && left.type === 'MemberExpression' && left.object.type !== 'ThisExpression';
  const value: Initializer = isHandler
    ? {
        start: right.start,
        end: right.end,
        value: { kind: 'function', start: right.start, end: right.end, fn: readFunction(reader, right, 'later') },
      }
    : reader.readInitializer(right);
  const isPlain = node.operator === '=';
  const target = readTarget(reader, left, isPlain ? value : undefined, statement, !isPlain);
  if (isPlain && target) noteHolder(value.value, target, statement);
  return isPlain ? value.value : opaque(node);
}

export function noteHolder(value: Expr, holder: Expr, statement: Range | undefined): void {
  if ((value.kind !== 'call' && value.kind !== 'new') || (holder.kind !== 'name' && holder.kind !== 'member')) return;
  value.holder = holder;
  value.statement = statement;
}

/** A variable with no annotation has the type of its first value, so the two have to fit each other. */
function noteTyped({ file }: Reader, { annotation, init }: Binding, value: Expr): void {
  const typeOf = (name: Expr): TypeFacts => ({ kind: 'query', file, start: name.start, end: name.end, name });
  if (annotation) file.typedValues.push({ type: annotation, value });
  else if (init?.kind === 'name' && value.kind === 'name')
    file.typedValues.push({ type: typeOf(init), value }, { type: typeOf(value), value: init });
}

/** Records a call or write that reaches beyond the running function's own variables. */
export function noteEffect(reader: Reader, target: Expr): void {
  let root = target;
  let firstMember = '';
  for (;;) {
    if (root.kind === 'member') {
      firstMember = root.name;
      root = root.object;
    } else if (root.kind === 'index') root = root.object;
    else if (root.kind === 'call') root = root.callee;
    else break;
  }
  if (root.kind === 'this') {
    if (target.kind === 'member' && target.object !== root) reader.use('effect', firstMember, target);
  } else if (root.kind === 'name' && (!root.binding?.fn || root.binding.kind === 'parameter')) {
    const effect = reader.use('effect', '', target);
    if (effect) effect.root = root.name;
  }
}

/** Reads the left side of an assignment. `alsoReads` is for `+=` and the like. */
export function readTarget(
  reader: Reader,
  node: Ast.Node,
  value: Initializer | undefined,
  statement: Range | undefined,
  alsoReads: boolean,
): Expr | undefined {
  // A variable is told which part of the value it gets. A write to a member counts as plain only outside a pattern.
  const readPart = (part: Ast.Node | null, name?: string): void => {
    if (!part) return;
    const { start, end } = part;
    const object = part.type === 'MemberExpression' ? undefined : value?.value;
    const source: Expr | undefined =
      object &&
      (name === undefined
        ? { kind: 'index', start, end, object, key: undefined }
        : { kind: 'member', start, end, object, name });
    readTarget(reader, part, source && { start, end, value: source }, undefined, false);
  };
  switch (node.type) {
    case 'Identifier': {
      const name = reader.refer(node, 'value');
      if (name.binding) (name.binding.assigned ??= []).push(value?.value ?? opaque(node));
      if (name.binding && value) noteTyped(reader, name.binding, value.value);
      if (name.binding?.topLevel) noteEffect(reader, name);
      return name;
    }
    case 'MemberExpression': {
      const { start, end } = node;
      const object = reader.readExpr(node.object, 'deref');
      const name = staticKey(node.property, node.computed) ?? '*';
      const key = name === '*' ? reader.readExpr(node.property) : undefined;
      if (object.kind === 'name' && !key) object.member = name;
      if (object.kind === 'this' && object.owner) {
        if (alsoReads) reader.use('read', name, node);
        reader.use('write', name, node, true, object.isSuper);
      }
      const { fn, file } = reader;
      file.writes.push({ start, end, object, name, key, hasBrackets: node.computed, value, statement, fn, file });
      const target: Expr = { kind: 'member', start, end, object, name };
      noteEffect(reader, target);
      return target;
    }
    case 'TSAsExpression':
    case 'TSTypeAssertion':
    case 'TSSatisfiesExpression':
      readType(reader, node.typeAnnotation);
      return readTarget(reader, node.expression, value, statement, alsoReads);
    case 'ParenthesizedExpression':
    case 'TSNonNullExpression':
    case 'ChainExpression':
      return readTarget(reader, node.expression, value, statement, alsoReads);
    case 'ObjectPattern':
      for (const property of node.properties) {
        if (property.type === 'Property' && property.computed) reader.readExpr(property.key);
        if (property.type === 'Property') readPart(property.value, staticKey(property.key, property.computed));
        else readPart(property.argument);
      }
      return undefined;
    case 'ArrayPattern':
      for (const element of node.elements) readPart(element);
      return undefined;
    case 'AssignmentPattern':
      reader.readExpr(node.right);
      readPart(node.left);
      return undefined;
    case 'RestElement':
      readPart(node.argument);
      return undefined;
    default:
      reader.readExpr(node);
      return undefined;
  }
}
