// Edits of array and object literals, such as the lists of a module.
import type { Range } from '../../wiring/source/text';
import { type Node, type NodeOf, isType, keyOf, treeOf, unwrapped, wrapped } from '../../wiring/syntax/tree';
import type { FileEditor } from './file-editor';
import { type List, extendList, removeItem } from './lists';
import { textOf } from './trivia';

type Literal = NodeOf<'ArrayExpression' | 'ObjectExpression'>;

function listOf(editor: FileEditor, node: Literal): List {
  const items = node.type === 'ArrayExpression' ? node.elements.filter((each) => each !== null) : node.properties;
  const inside = { start: node.start + 1, end: node.end - 1 };
  return { inside, items, padding: /^ ?/.exec(textOf(editor.file, inside))![0] };
}

function insert(editor: FileEditor, node: Literal, text: string, before = Infinity): void {
  const list = listOf(editor, node);
  if (node.type === 'ObjectExpression' && textOf(editor.file, list.inside) === '')
    return editor.insert(list.inside.start, ` ${text} `);
  const item = { before: Math.min(before, list.items.length), render: () => text };
  editor.add(...extendList(editor.file, editor.style, list, [item]));
}

/** A list that is in alphabetical order stays so. Two items may be in order by chance. */
function sortedPlace(editor: FileEditor, node: Literal, text: string): number | undefined {
  const names = listOf(editor, node).items.map((item) => textOf(editor.file, item).toLowerCase());
  const isSorted = names.length > 2 && names.every((name, index) => index === 0 || names[index - 1] <= name);
  return isSorted ? names.filter((name) => name < text.toLowerCase()).length : undefined;
}

/** Adds an item to the array that holds another: after that one, unless the array is sorted. */
export function insertBeside(editor: FileEditor, item: Node, text: string): void {
  const array = item.parent as Literal;
  insert(editor, array, text, sortedPlace(editor, array, text) ?? listOf(editor, array).items.indexOf(item) + 1);
}

/** Adds an item to an array, or to what a name stands for: `services` becomes `[...services, Item]`. */
export function appendItem(editor: FileEditor, array: Range, text: string): boolean {
  const node = unwrapped(treeOf(editor.file).at(array));
  if (isType(node, 'ArrayExpression')) insert(editor, node, text, sortedPlace(editor, node, text));
  else if (isType(node, 'Identifier')) {
    const key = isType(node.parent, 'Property') && node.parent.shorthand ? `${node.name}: ` : '';
    editor.replace(node, `${key}[...${node.name}, ${text}]`);
  }
  return isType(node, 'ArrayExpression', 'Identifier');
}

/**
 * Adds an item to the array under a key of an object. A new key goes before the first that `isLater`. False where a
 * spread may bring the key.
 */
export function appendUnderKey(
  editor: FileEditor,
  object: Range,
  key: string,
  text: string,
  isLater: (key: string) => boolean,
): boolean {
  const node = unwrapped(treeOf(editor.file).at(object));
  if (!isType(node, 'ObjectExpression')) return false;
  const present = node.properties.findLast((each) => (keyOf(each) ?? key) === key);
  if (present) return present.type === 'Property' && keyOf(present) === key && appendItem(editor, present.value, text);
  const before = node.properties.findIndex((each) => isLater(keyOf(each)!));
  insert(editor, node, `${key}: [${text}]`, before < 0 ? undefined : before);
  return true;
}

/** False where it is not written as an item of an array. */
export function removeFromArray(editor: FileEditor, item: Range): boolean {
  const node: Node = wrapped(treeOf(editor.file).at(item));
  if (!isType(node.parent, 'ArrayExpression')) return false;
  const list = listOf(editor, node.parent);
  editor.add(removeItem(editor.file, list, list.items.indexOf(node)));
  return true;
}
