// The members and properties that a syntax tree names.
import type { FileFacts } from './facts';
import { staticKey } from './nodes';
import { mayMention } from './source-text';
import { type Node, isType, treeOf, wrapped } from './tree';

const KEYED = ['Property', 'PropertyDefinition', 'MethodDefinition', 'MemberExpression', 'TSQualifiedName'] as const;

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

/** Whether a file's code sets, reads or destructures a member of this name, on any object. */
export function namesMember(file: FileFacts, name: string): boolean {
  if (!mayMention(file, name)) return false;
  const tree = treeOf(file);
  return tree.find(tree.program, ...KEYED).some((node) => keyOf(node) === name);
}
