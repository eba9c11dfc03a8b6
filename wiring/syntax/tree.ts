// A file's full syntax tree and scopes, for the questions that its facts cannot answer. The file is parsed again.
import type * as Scopes from '@typescript-eslint/scope-manager';
import type { Node, Program } from 'oxc-parser';
import { visitorKeys } from '../source/parser';
import type { Range } from '../source/text';
import type { FileFacts } from './facts';
import { childrenOf, staticKey } from './nodes';
import { parseTree } from './parse';

export type { Node };
export type NodeOf<Type extends Node['type']> = Node & { type: Type };

/** Has no nodes for parentheses. Every node but the program has a `parent`. */
export class Tree {
  readonly program: Program;

  constructor({ path, text }: FileFacts) {
    this.program = parseTree(path, text, { preserveParens: false, range: true }).program;
    for (const pending: Node[] = [this.program]; pending.length > 0;) {
      const parent = pending.pop()!;
      for (const child of childrenOf(parent)) {
        child.parent = parent;
        pending.push(child);
      }
    }
  }

  /** The innermost node that holds a range, such as that of a fact. */
  at({ start, end }: Range): Node {
    let node: Node = this.program;
    for (;;) {
      const inner: Node | undefined = childrenOf(node).findLast((child) => startOf(child) <= start && end <= child.end);
      if (!inner) return node;
      node = inner;
    }
  }

  /** The nodes of these types that lie within a range, in source order. */
  find<Type extends Node['type']>(range: Range, ...types: Type[]): NodeOf<Type>[] {
    const found: NodeOf<Type>[] = [];
    for (const pending: Node[] = [this.program]; pending.length > 0;) {
      const node = pending.pop()!;
      if (node.start >= range.start && node.end <= range.end && isType(node, ...types)) found.push(node);
      for (const child of childrenOf(node).reverse())
        if (startOf(child) < range.end && child.end > range.start) pending.push(child);
    }
    return found;
  }

  /** The variable that an identifier declares or refers to. Undefined for a global, and for a member's name. */
  variableOf(identifier: Node): Scopes.Variable | undefined {
    // The node may be of an earlier tree of this file.
    const program = enclosing(identifier, 'Program') ?? this.program;
    if (!scopes.has(program)) scopes.set(program, readVariables(program));
    return scopes.get(program)!.get(identifier);
  }

  /** The identifiers that read a variable, as a value or in a type. */
  readsOf(variable: Scopes.Variable): Node[] {
    return variable.references.filter((each) => each.isRead()).map(({ identifier }) => identifier as unknown as Node);
  }
}

/** A changed file gets new facts, so a tree that is kept with them cannot go stale. */
let trees = new WeakMap<FileFacts, Tree>();
let treeLength = 0;
const scopes = new WeakMap<Program, Map<object, Scopes.Variable>>();

/** The length of source whose trees may be kept. They take about thirty times as much memory. */
const MAX_TREE_LENGTH = 2_000_000;

/** For a pause between two pieces of work. Nodes that are still held stay valid, but are not those of the next tree. */
export function limitTrees(): void {
  if (treeLength > MAX_TREE_LENGTH) [trees, treeLength] = [new WeakMap(), 0];
}

export function treeOf(file: FileFacts): Tree {
  if (!trees.has(file)) {
    trees.set(file, new Tree(file));
    treeLength += file.text.length;
  }
  return trees.get(file)!;
}

export function isType<Type extends Node['type']>(
  node: Node | null | undefined,
  ...types: Type[]
): node is NodeOf<Type> {
  return types.includes(node?.type as Type);
}

/** The nearest node of these types around this one. */
export function enclosing<Type extends Node['type']>(node: Node, ...types: Type[]): NodeOf<Type> | undefined {
  for (let each = node.parent; each; each = each.parent) if (isType(each, ...types)) return each;
  return undefined;
}

export const FUNCTIONS = ['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression'] as const;

const WRAPPERS = [
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSTypeAssertion',
  'TSNonNullExpression',
  'ChainExpression',
] as const;

/** The call that an expression is the callee of. */
export function callOf(node: Node): NodeOf<'CallExpression'> | undefined {
  const callee = wrapped(node);
  return isType(callee.parent, 'CallExpression') && callee.parent.callee === callee ? callee.parent : undefined;
}

/** `x` for `(x as T)!`. */
export function unwrapped(node: Node): Node {
  return isType(node, ...WRAPPERS) ? unwrapped(node.expression) : node;
}

/** `(x as T)!` for `x`: the node whose parent uses the value. */
export function wrapped(node: Node): Node {
  return isType(node.parent, ...WRAPPERS) && node.parent.expression === node ? wrapped(node.parent) : node;
}

export const KEYED = [
  'Property',
  'PropertyDefinition',
  'AccessorProperty',
  'MethodDefinition',
  'MemberExpression',
  'TSQualifiedName',
] as const;

/** `name` for `a.name`, `a['name']`, `{ name: 1 }` and a class's member. Undefined where it is computed. */
export function keyOf(node: Node): string | undefined {
  if (!isType(node, ...KEYED)) return undefined;
  if (node.type === 'TSQualifiedName') return node.right.name;
  return staticKey(node.type === 'MemberExpression' ? node.property : node.key, node.computed);
}

/** `value.name` for `value`, through casts. */
export function accessOn(value: Node): { node: Node; name: string } | undefined {
  const object = wrapped(value);
  const node = object.parent;
  const isAccess = isType(node, 'MemberExpression')
    ? node.object === object
    : isType(node, 'TSQualifiedName') && node.left === object;
  const name = isAccess ? keyOf(node!) : undefined;
  return name === undefined ? undefined : { node: node!, name };
}

/** Decorators may stand ahead of their node's own range, as in `@Injectable() export class A {}`. */
function startOf(node: Node): number {
  const inner = 'declaration' in node && node.declaration ? node.declaration : node;
  return Math.min(node.start, ('decorators' in inner ? inner.decorators?.[0]?.start : undefined) ?? Infinity);
}

function readVariables(program: Program): Map<object, Scopes.Variable> {
  // Most runs need no scopes, and the library takes a while to load.
  const { analyze } = require('@typescript-eslint/scope-manager') as typeof Scopes;
  const manager = analyze(program as never, {
    sourceType: 'module',
    lib: [],
    jsxPragma: null,
    childVisitorKeys: visitorKeys,
  });
  const variables = new Map<object, Scopes.Variable>();
  // A class's name is declared around it and again inside it. The outer one comes first.
  for (const variable of manager.scopes.flatMap((scope) => scope.variables)) {
    const known = variable.identifiers.map((identifier) => variables.get(identifier)).find(Boolean);
    known?.references.push(...variable.references);
    for (const node of [...variable.identifiers, ...variable.references.map(({ identifier }) => identifier)])
      variables.set(node, known ?? variable);
  }
  return variables;
}
