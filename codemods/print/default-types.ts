// The type that the compiler infers from a default, as code, for where the default itself is not repeated.
import { isBuiltin } from 'node:module';
import { classOf } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type {
  Binding,
  CallExpr,
  ClassFacts,
  Expr,
  FileFacts,
  MemberExpr,
  MemberFacts,
} from '../../wiring/syntax/facts';
import { type Node, isType, treeOf } from '../../wiring/syntax/tree';
import {
  type Code,
  type Part,
  type TypeCode,
  codeOf,
  isName,
  plainText,
  quoteOf,
  referenceTo,
  typeCode,
} from './portable';
import { isIdentifier } from './names';

const PLAIN_GLOBALS = new Set(
  'AbortController Date Error RegExp TextDecoder TextEncoder URL URLSearchParams'.split(' '),
);
const GLOBAL_RESULTS = new Map([
  ...['Number', 'parseInt', 'parseFloat', 'Date.now'].map((name): [string, string] => [name, 'number']),
  ['String', 'string'],
  ['Boolean', 'boolean'],
]);
/** A `const` with such a value has no literal type that a parameter would widen. */
const NEVER_LITERAL = new Set<Expr['kind']>(['array', 'function', 'new', 'object']);
const ARITHMETIC = new Set(['-', '*', '/', '%', '**']);
const MAX_DEPTH = 12;

const simple = (code: Code): TypeCode => ({ code });

function asType(file: FileFacts, expr: Expr): Code {
  return codeOf(file, expr).map((part) => (typeof part === 'string' ? part : { ...part, isValue: false }));
}

function typeOfName(file: FileFacts, name: Expr): TypeCode {
  return simple(['typeof ', ...codeOf(file, name).map((part) => (isName(part) ? { ...part, isQuery: true } : part))]);
}

/** `a.b.c`, with no brackets, parentheses, `?.` or `!`. */
function isDottedName(node: Node): boolean {
  if (!isType(node, 'MemberExpression')) return isType(node, 'Identifier', 'ThisExpression');
  const isPlain = !node.computed && !node.optional && node.object.start === node.start;
  return isPlain && isType(node.property, 'Identifier') && isDottedName(node.object);
}

function operandsOf(node: Node): Node[] {
  if (isType(node, 'UnaryExpression') && node.operator === '-') return operandsOf(node.argument);
  return isType(node, 'BinaryExpression') && ARITHMETIC.has(node.operator)
    ? [node.left, node.right].flatMap(operandsOf)
    : [node];
}

/** A product, difference or the like of names and numbers. With a plain number in it, it cannot be a `bigint`. */
export function isArithmetic(file: FileFacts, value: Expr): boolean {
  const operands = value.kind === 'opaque' ? operandsOf(treeOf(file).at(value)) : [];
  const isNumber = (node: Node): boolean => isType(node, 'Literal') && typeof node.value === 'number';
  return operands.some(isNumber) && operands.every((node) => isNumber(node) || isDottedName(node));
}

/** `Orders['limit']`, which is right whatever the compiler infers for that member. */
export function memberTypeQuery(
  { file, binding, typeParameters, isExpression }: ClassFacts,
  name: string,
): TypeCode | undefined {
  if (!binding || isExpression || !isIdentifier(name)) return undefined;
  const named = (each: Binding): Part => ({ kind: 'name', file, name: each.name, binding: each, isValue: false });
  const parameters = typeParameters.flatMap((each, index) => [index === 0 ? '<' : ', ', named(each.binding)]);
  const quote = quoteOf(file);
  return simple([named(binding), ...parameters, `${parameters.length > 0 ? '>' : ''}[${quote}${name}${quote}]`]);
}

/** The type of a parameter that has this default. Undefined where it would take a type checker to tell. */
export function defaultType(model: Model, file: FileFacts, value: Expr | undefined, depth = 0): TypeCode | undefined {
  if (!value || depth > MAX_DEPTH) return undefined;
  if (value.cast) return typeCode(file, value.cast);
  if (value.isConst) return value.kind === 'literal' ? simple(codeOf(file, value)) : undefined;
  switch (value.kind) {
    case 'literal':
      return value.value == null ? undefined : simple([typeof value.value]);
    case 'opaque':
      return isArithmetic(file, value) ? simple(['number']) : undefined;
    case 'call': {
      const callee = model.symbols.of(value.callee);
      const type = callee.kind === 'external' && !callee.module ? GLOBAL_RESULTS.get(callee.path) : undefined;
      return type === undefined ? undefined : simple([type]);
    }
    case 'concat': {
      const types = value.parts.map((part) => plainText(defaultType(model, file, part, depth + 1)?.code ?? []));
      if (types.includes('string')) return simple(['string']);
      return types.every((type) => type === 'number') ? simple(['number']) : undefined;
    }
    case 'new':
      return instanceType(model, file, value);
    case 'name':
    case 'member': {
      const target = model.symbols.of(value);
      if (target.kind === 'binding') return variableType(model, file, value, target.binding, depth);
      return value.kind === 'member' ? memberType(model, file, value, depth) : undefined;
    }
    default:
      return undefined;
  }
}

/** A `readonly` field has the type of its very string, where a parameter with that default would have `string`. */
export function stringLiteralType(model: Model, { isReadonly, initializer, owner }: MemberFacts): TypeCode | undefined {
  const value = isReadonly ? initializer?.value : undefined;
  if (!value || value.cast || (value.kind !== 'literal' && value.kind !== 'name')) return undefined;
  const target = value.kind === 'name' ? model.symbols.of(value) : undefined;
  const constant = target?.kind === 'binding' && !target.binding.annotation ? target.binding.init : value;
  if (constant?.kind !== 'literal' || constant.cast || typeof constant.value !== 'string') return undefined;
  return value.kind === 'name' ? typeOfName(owner.file, value) : simple(codeOf(owner.file, value));
}

function variableType(
  model: Model,
  file: FileFacts,
  name: Expr,
  binding: Binding,
  depth: number,
): TypeCode | undefined {
  const { kind, fn, annotation, init } = binding;
  if (kind !== 'variable' || fn) return undefined;
  if (annotation)
    return binding.file === file && binding.topLevel ? typeCode(file, annotation) : typeOfName(file, name);
  if (!init) return undefined;
  const isExact = NEVER_LITERAL.has(init.kind) || init.cast || init.isConst;
  return isExact ? typeOfName(file, name) : defaultType(model, binding.file, init, depth + 1);
}

function memberType(model: Model, file: FileFacts, value: MemberExpr, depth: number): TypeCode | undefined {
  if (!isDottedName(treeOf(file).at(value))) return undefined;
  let root = value.object;
  while (root.kind === 'member' && model.symbols.of(root).kind !== 'binding') root = root.object;
  const holder = model.symbols.of(root);
  if (holder.kind !== 'binding' || holder.binding.fn) return undefined;
  if (holder.binding.kind === 'variable') return typeOfName(file, value);
  if (root !== value.object) return undefined;
  if (holder.binding.kind === 'enum') return referenceTo(file, root, asType(file, root));
  // A static field may be private, so `typeof` could not name it.
  const field = classOf(holder)?.members.find(
    ({ kind, isStatic, name }) => kind === 'field' && isStatic && name === value.name,
  );
  if (!field || field.isOptional) return undefined;
  const { file: declaringFile } = field.owner;
  return field.type
    ? typeCode(declaringFile, field.type)
    : defaultType(model, declaringFile, field.initializer?.value, depth + 1);
}

function instanceType({ symbols }: Model, file: FileFacts, { callee, args, typeArgs }: CallExpr): TypeCode | undefined {
  const named = symbols.of(callee);
  const target = symbols.open(named);
  const facts = target.kind === 'binding' ? classOf(target) : undefined;
  const isNative = named.kind === 'external' && (!named.module || isBuiltin(named.module));
  if (!facts && !isNative) return undefined;
  const name = asType(file, callee);
  if (typeArgs.length > 0)
    return referenceTo(file, callee, [
      ...name,
      '<',
      ...codeOf(file, { start: typeArgs[0].start, end: typeArgs.at(-1)!.end }),
      '>',
    ]);
  // Type arguments that are left out are inferred from the arguments, and the bare name does not say that.
  const isWhole = facts
    ? facts.typeParameters.every(({ fallback }) => fallback && args.length === 0)
    : named.kind === 'external' && (named.module !== '' || PLAIN_GLOBALS.has(named.path));
  return isWhole ? referenceTo(file, callee, name) : undefined;
}
