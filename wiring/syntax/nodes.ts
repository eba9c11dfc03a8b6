// Questions about a single node of the parser's tree.
import type * as Ast from 'oxc-parser';
import { visitorKeys } from '../source/parser';
import type { Range } from '../source/text';
import type { Expr } from './facts';

export function opaque({ start, end }: Range): Expr {
  return { kind: 'opaque', start, end };
}

/** The name of a member access, where it is written out. */
export function staticKey(key: Ast.Node, computed: boolean): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  return key.type === 'Literal' ? String(key.value) : undefined;
}

export function childrenOf(node: Ast.Node, keys: readonly string[] = visitorKeys[node.type] ?? []): Ast.Node[] {
  const children: Ast.Node[] = [];
  for (const key of keys) {
    const value = (node as unknown as Record<string, Ast.Node | (Ast.Node | null)[] | null>)[key];
    for (const child of Array.isArray(value) ? value : [value]) if (child) children.push(child);
  }
  return children;
}

export function isFunctionNode(node: Ast.Node): node is Ast.ArrowFunctionExpression | Ast.Function {
  return node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression';
}
