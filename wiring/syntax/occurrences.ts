// Where a name or a keyword stands in a stretch of code. A file is parsed only if that stretch holds the word.
import type { Range } from '../source/text';
import { groupBy } from '../util/collections';
import type { FileFacts } from './facts';
import { hasWord, mayMention } from './source-text';
import { KEYED, type Node, isType, keyOf, treeOf } from './tree';

const WHOLE_FILE: Range = { start: 0, end: Infinity };
const SPELLED = ['Identifier', 'PrivateIdentifier', 'JSXIdentifier', 'Literal', 'TemplateLiteral'] as const;

/** A file that is searched for one name is mostly searched for many. */
const spellings = new WeakMap<FileFacts, Map<unknown, Node[]>>();

/** The identifiers and strings that spell a name. */
export function occurrencesOf(file: FileFacts, name: string, range = WHOLE_FILE): Node[] {
  if (!hasWord(file, name, range)) return [];
  const spelled = (): Map<unknown, Node[]> => groupBy(treeOf(file).find(range, ...SPELLED), spelling);
  if (range !== WHOLE_FILE) return spelled().get(name) ?? [];
  if (!spellings.has(file)) spellings.set(file, spelled());
  return [...(spellings.get(file)!.get(name) ?? [])];
}

function spelling(node: Node): unknown {
  if (isType(node, 'Identifier', 'JSXIdentifier')) return node.name;
  if (isType(node, 'PrivateIdentifier')) return `#${node.name}`;
  if (isType(node, 'TemplateLiteral')) return node.expressions.length === 0 && node.quasis[0].value.cooked;
  return isType(node, 'Literal') && node.value;
}

/** What reads or writes the member that an occurrence names: `a.name`, `a['name']`, or `name` in `{ name } = a`. */
export function accessAt(node: Node): Node | undefined {
  const { parent } = node;
  const isAccess = isType(parent, 'MemberExpression')
    ? parent.property === node
    : isType(parent, 'Property') && parent.key === node && isType(parent.parent, 'ObjectPattern');
  return isAccess && !isVariable(node) ? parent! : undefined;
}

/** Whether an occurrence declares or uses a variable or a type, as against naming a member. */
export function isVariable(node: Node): boolean {
  const parent = node.parent as { key?: Node; property?: Node; right?: Node; computed?: boolean };
  const isKey = (parent.key === node || parent.property === node) && !parent.computed;
  const isQualified = isType(node.parent, 'TSQualifiedName') && parent.right === node;
  return isType(node, 'Identifier', 'JSXIdentifier') && !isKey && !isQualified;
}

export function usesName(file: FileFacts, name: string, range?: Range): boolean {
  return occurrencesOf(file, name, range).some(isVariable);
}

export function usesMember(file: FileFacts, name: string, range?: Range): boolean {
  return occurrencesOf(file, name, range).some(accessAt);
}

/** Whether a file's code sets, reads or destructures a member of this name, on any object. */
export function namesMember(file: FileFacts, name: string): boolean {
  if (!mayMention(file, name)) return false;
  const tree = treeOf(file);
  return tree.find(tree.program, ...KEYED).some((node) => keyOf(node) === name);
}

/** Counts `super` too, and `this` as a type, but not the parameter in `(this: Window) => void`. */
export function usesThis(file: FileFacts, range: Range): boolean {
  if (!hasWord(file, 'this', range) && !hasWord(file, 'super', range)) return false;
  return (
    treeOf(file).find(range, 'ThisExpression', 'TSThisType', 'Super').length > 0 ||
    occurrencesOf(file, 'this', range).some((node) => isType(node.parent, 'TSQualifiedName', 'TSTypeQuery'))
  );
}

export function hasThrow(file: FileFacts, range: Range): boolean {
  return hasWord(file, 'throw', range) && treeOf(file).find(range, 'ThrowStatement').length > 0;
}

const POSITION_KEYS = new Set(['start', 'end', 'range', 'parent', 'raw']);

/** Equal for two pieces of code that differ only in white space, comments and quotes. */
export function shapeOf(node: Node): string {
  return JSON.stringify(node, (key, value: unknown) =>
    POSITION_KEYS.has(key) ? undefined : typeof value === 'bigint' ? String(value) : value,
  );
}
