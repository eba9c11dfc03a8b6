import type * as Ast from 'oxc-parser';
import { type Range, sameRange } from '../source/text';
import type { Expr, ObjectExpr } from './facts';
import { childrenOf, opaque, staticKey } from './nodes';
import { readCall } from './read-calls';
import { readClass } from './read-classes';
import { readFunction } from './read-functions';
import { readType, readTypeArgs } from './read-types';
import { readAssignment, readTarget } from './read-writes';
import { type Reader, type Role, rangeOf } from './reader';

const WIRING_KEY = /[pP]rovide|^module$/;

/** The commonest forms are told apart here, since the engine optimizes a short function much sooner. */
export function readExpr(reader: Reader, node: Ast.Node, role: Role = 'value'): Expr {
  switch (node.type) {
    case 'Identifier':
      return readName(reader, node, role);
    case 'MemberExpression':
      return readMember(reader, node, role);
    case 'CallExpression':
    case 'NewExpression':
      return readCall(reader, node);
    case 'Literal':
      return readLiteral(node);
    case 'ThisExpression':
    case 'Super':
      if (role === 'value' && reader.self) reader.use('escape', '', node);
      return reader.readThis(node);
    default:
      return readCompound(reader, node, role);
  }
}

function readCompound(reader: Reader, node: Ast.Node, role: Role): Expr {
  const { start, end } = node;
  switch (node.type) {
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return { kind: 'function', start, end, fn: readFunction(reader, node, 'maybe') };
    case 'ClassExpression':
      return { kind: 'class', start, end, facts: readClass(reader, node) };
    case 'ObjectExpression':
      return readObject(reader, node);
    case 'ArrayExpression':
      return {
        kind: 'array',
        start,
        end,
        items: node.elements.map((item) => (item ? readExpr(reader, item) : opaque(node))),
      };
    case 'SpreadElement':
      return { kind: 'spread', start, end, value: readSpread(reader, node) };
    case 'ParenthesizedExpression':
    case 'TSNonNullExpression':
    case 'ChainExpression':
      return readExpr(reader, node.expression, role);
    case 'TSInstantiationExpression':
      readTypeArgs(reader, node.typeArguments);
      return readExpr(reader, node.expression, role);
    case 'TSAsExpression':
    case 'TSTypeAssertion':
    case 'TSSatisfiesExpression': {
      const value = readExpr(reader, node.expression, role);
      const type = readType(reader, node.typeAnnotation);
      if (node.type === 'TSSatisfiesExpression') reader.file.typedValues.push({ type, value });
      else if (type.kind === 'reference' && type.name.kind === 'name' && type.name.name === 'const')
        value.isConst = true;
      else {
        // The compiler compares the value, as it is before this cast, with the type.
        if (type.kind !== 'keyword' && !value.cast) reader.file.typedValues.push({ type, value: { ...value } });
        value.cast = type;
      }
      return value;
    }
    case 'AwaitExpression': {
      const value = readExpr(reader, node.argument);
      if (reader.timing === 'now') reader.timing = 'maybe';
      return value;
    }
    case 'AssignmentExpression':
      return readAssignment(reader, node, undefined);
    case 'UpdateExpression':
      readTarget(reader, node.argument, undefined, undefined, true);
      return opaque(node);
    case 'UnaryExpression':
      if (node.operator === 'delete') readTarget(reader, node.argument, undefined, undefined, false);
      else readExpr(reader, node.argument);
      return node.operator === 'void' ? { kind: 'literal', start, end, value: undefined } : opaque(node);
    case 'ConditionalExpression': {
      readExpr(reader, node.test);
      const options = [readArm(reader, start, node.consequent), readArm(reader, start, node.alternate)];
      return { kind: 'choice', start, end, options };
    }
    case 'LogicalExpression': {
      const left = readExpr(reader, node.left);
      const right = readArm(reader, start, node.right);
      // The left side of `&&` is the result only when it is falsy.
      const other: Expr = node.operator === '&&' ? { kind: 'literal', start, end, value: false } : left;
      return { kind: 'choice', start, end, options: [other, right] };
    }
    case 'BinaryExpression': {
      const parts = [readExpr(reader, node.left), readExpr(reader, node.right)];
      if (node.operator === 'instanceof' && node.right.type === 'Identifier' && parts[1].kind === 'name')
        parts[1].isTested = true;
      if (node.operator === 'in' && parts[1].kind === 'this')
        reader.use('read', parts[0].kind === 'literal' ? String(parts[0].value) : '*', node);
      return node.operator === '+' ? { kind: 'concat', start, end, parts } : opaque(node);
    }
    case 'TemplateLiteral':
      return readTemplate(reader, node);
    case 'SequenceExpression':
      return node.expressions.map((item) => readExpr(reader, item, role)).at(-1)!;
    case 'ImportExpression': {
      const source = readExpr(reader, node.source);
      reader.file.loadsByPath ||= source.kind !== 'literal';
      if (source.kind !== 'literal' || typeof source.value !== 'string') return opaque(node);
      reader.file.loads.push({ kind: 'module', start, end, specifier: source.value, file: reader.file });
      return reader.file.loads.at(-1)!;
    }
    case 'JSXOpeningElement':
      readJsxName(reader, node.name);
      readTypeArgs(reader, node.typeArguments);
      for (const attribute of node.attributes) readExpr(reader, attribute);
      return opaque(node);
    case 'TaggedTemplateExpression':
      readExpr(reader, node.tag, 'call');
      readTypeArgs(reader, node.typeArguments);
      readExpr(reader, node.quasi);
      return opaque(node);
    case 'MetaProperty':
      if (node.meta.name === 'new') reader.readThis(node);
      return opaque(node);
    case 'JSXClosingElement':
      return opaque(node);
    default:
      for (const child of childrenOf(node)) readExpr(reader, child);
      return opaque(node);
  }
}

function readLiteral(node: Extract<Ast.Node, { type: 'Literal' }>): Expr {
  const { start, end, value } = node;
  const isPlain = value === null ? !('regex' in node) : typeof value !== 'object' && typeof value !== 'bigint';
  return isPlain ? { kind: 'literal', start, end, value: value as string | number | boolean | null } : opaque(node);
}

function readArm(reader: Reader, at: number, node: Ast.Expression): Expr {
  reader.enterBranch(at);
  const value = readExpr(reader, node);
  reader.leaveBranch();
  return value;
}

function readName(reader: Reader, node: Range & { name: string }, role: Role): Expr {
  const { name } = node;
  if (name === 'undefined') return { kind: 'literal', start: node.start, end: node.end, value: undefined };
  for (let fn = name === 'arguments' ? reader.fn : undefined; fn; fn = fn.isArrow ? fn.parent : undefined)
    fn.usesArguments = true;
  const expr = reader.refer(node, 'value');
  const alias = expr.binding?.fn && !expr.binding.assigned ? expr.binding.init : undefined;
  if (alias?.kind === 'this' && alias.owner && !alias.cast) {
    if (role === 'value') reader.use('escape', '', node);
    return { ...alias, start: expr.start, end: expr.end };
  }
  if (role === 'value' && expr.binding?.kind === 'parameter') noteAccess(expr.binding, '*');
  return expr;
}

function noteAccess(binding: { accessed?: string[] }, name: string): void {
  if (!binding.accessed) binding.accessed = [name];
  else if (!binding.accessed.includes(name)) binding.accessed.push(name);
}

function readMember(reader: Reader, node: Ast.MemberExpression, role: Role): Expr {
  const { start, end } = node;
  const object = readExpr(reader, node.object, node.optional ? 'probe' : 'deref');
  const name = staticKey(node.property, node.computed);
  if (object.kind === 'this' && object.owner) {
    const isCall = role === 'call' || role === 'probe-call';
    reader.use(isCall ? 'call' : 'read', name ?? '*', node, role !== 'deref' && role !== 'call', object.isSuper);
  } else if (object.kind === 'name' && object.binding?.kind === 'parameter') noteAccess(object.binding, name ?? '*');
  if (name === undefined) return { kind: 'index', start, end, object, key: readExpr(reader, node.property) };
  if (object.kind === 'name') object.member = name;
  const use = object.kind === 'member' ? reader.self?.uses.at(-1) : undefined;
  if (use && sameRange(use, object)) use.member = name;
  const member: Expr = { kind: 'member', start, end, object, name };
  if (node.optional) member.isOptional = true;
  const { unnamedClasses } = reader.file;
  // Reading a static member, as in `this.constructor.name`, does nothing with the class.
  if (unnamedClasses.at(-1) === object && name !== 'prototype' && name !== 'bind') unnamedClasses.pop();
  if (name === 'constructor') unnamedClasses.push(member);
  return member;
}

function readSpread(reader: Reader, node: Ast.SpreadElement): Expr {
  if (node.argument.type === 'ThisExpression') reader.use('read', '*', node);
  return readExpr(reader, node.argument);
}

function readObject(reader: Reader, node: Ast.ObjectExpression): ObjectExpr {
  const entries = node.properties.map((property): ObjectExpr['entries'][number] => {
    if (property.type === 'SpreadElement') {
      return { key: undefined, value: readSpread(reader, property), range: rangeOf(property) };
    }
    const name = staticKey(property.key, property.computed);
    const { start, end } = property.key;
    const key: Expr =
      name === undefined ? readExpr(reader, property.key) : { kind: 'literal', start, end, value: name };
    const value = readExpr(reader, property.value);
    return { key, value: property.kind === 'init' ? value : opaque(property), range: rangeOf(property.value) };
  });
  const object: ObjectExpr = { kind: 'object', start: node.start, end: node.end, file: reader.file, entries };
  if (entries.some(({ key }) => key?.kind === 'literal' && WIRING_KEY.test(String(key.value))))
    reader.file.objects.push(object);
  return object;
}

function readTemplate(reader: Reader, node: Ast.TemplateLiteral): Expr {
  const { start, end } = node;
  const parts = node.quasis.flatMap((quasi, index): Expr[] => {
    const text: Expr = { kind: 'literal', start, end, value: quasi.value.cooked ?? '' };
    return index < node.expressions.length ? [text, readExpr(reader, node.expressions[index])] : [text];
  });
  return parts.length === 1 ? parts[0] : { kind: 'concat', start, end, parts };
}

function readJsxName(reader: Reader, node: Ast.JSXElementName, member?: string): void {
  if (node.type === 'JSXMemberExpression') readJsxName(reader, node.object, node.property.name);
  else if (node.type === 'JSXIdentifier') reader.refer(node, 'value').member = member;
}
