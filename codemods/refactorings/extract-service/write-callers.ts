// `new Orders(rates, courier)` becomes `new Orders(courier, new Tariff(rates))`.
import { indentAt, startsLine } from '../../../wiring/source/lines';
import type { CallExpr } from '../../../wiring/syntax/facts';
import { usesName } from '../../../wiring/syntax/occurrences';
import type { Node } from '../../../wiring/syntax/tree';
import { append } from '../../../wiring/util/collections';
import type { Draft } from '../../print/draft';
import type { FileEditor } from '../../print/file-editor';
import { argumentList, copyOfItem, reviseList } from '../../print/list-removal';
import { type NewItem, renderList } from '../../print/lists';
import { freeName } from '../../print/names';
import { reindent, textOf } from '../../print/trivia';
import { indexesOf, isRepeatable, newCallsOf, statementOf } from './callers';
import type { Service } from './service';

/** `position` is the index of the parameter ahead of which the class takes the service. Without it, it takes none. */
export function writeCallers(draft: Draft, service: Service, position: number | undefined): void {
  const { extraction } = service;
  const { owner, needs, loses } = extraction;
  const [moved, lost] = [needs, loses].map((points) => indexesOf(extraction, points));
  const constants: Constants = new Map();
  for (const call of newCallsOf(draft.model, owner)) {
    const { file, args } = call;
    const editor = draft.editorOf(file);
    const list = argumentList(call);
    const isGiven = (index: number): boolean => index < args.length;
    const hoisted = new Map<number, string>();
    let added: NewItem | undefined;
    if (position !== undefined) {
      const items = moved.filter(isGiven).map((index): NewItem => {
        if (lost.includes(index) || isRepeatable(args[index])) return copyOfItem(file, list!, index);
        const name = hoist(editor, service, call, index, constants);
        hoisted.set(index, name);
        return { before: 0, render: () => name };
      });
      const name = service.nameIn(editor);
      const render = (indent: string): string =>
        `new ${name}(${renderList(items, editor.style, indent, `${indent}new ${name}(),`.length, false)})`;
      added = { before: Math.min(position, args.length), render };
    }
    if (list) reviseList(editor, list, new Set(lost.filter(isGiven)), added, hoisted);
    else if (added) editor.insert(call.end, `(${added.render('')})`);
  }
}

/** The names that have been declared in each block. */
type Constants = Map<Node, string[]>;

/** Both halves need the one `new Db()`, so it goes into a constant. It returns the constant's name. */
function hoist(editor: FileEditor, service: Service, call: CallExpr, index: number, constants: Constants): string {
  const { file, style } = editor;
  const { extraction } = service;
  const arg = call.args[index];
  const statement = statementOf(call)!;
  const block = statement.parent!;
  const isFree = (name: string): boolean => !constants.get(block)?.includes(name) && !usesName(file, name, block);
  const name = freeName(extraction.owner.parameters![index].name, 'shared', isFree);
  append(constants, block, name);
  // A literal is typed by the parameter that it is passed to.
  const isContextual = !arg.cast && ['object', 'array', 'function'].includes(arg.kind);
  const newIndex = indexesOf(extraction, extraction.needs).indexOf(index);
  const type = isContextual ? `: ConstructorParameters<typeof ${service.nameIn(editor)}>[${newIndex}]` : '';
  const indent = indentAt(file.text, statement.start);
  const value = reindent(textOf(file, call.argRanges[index]), indentAt(file.text, arg.start), indent);
  const gap = startsLine(file.text, statement.start) ? style.semicolon + style.eol + indent : '; ';
  editor.insert(statement.start, `const ${name}${type} = ${value}${gap}`);
  return name;
}
