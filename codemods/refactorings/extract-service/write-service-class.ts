// The new class, put together from the text of the moved members.
import { indentAt, linesOf } from '../../../wiring/source/lines';
import type { Range, TextEdit } from '../../../wiring/source/text';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import type { FileEditor } from '../../print/file-editor';
import { copyOfItem, parameterList } from '../../print/list-removal';
import { renderList } from '../../print/lists';
import { extentOf } from '../../print/members';
import { editedTextOf, textOf } from '../../print/trivia';
import { indexesOf } from './callers';
import { constructorStatementExtent } from './extents';
import { nameInPlaceOf } from './own-name';
import { rangesOf } from './parts';
import type { Service } from './service';
import { markersOf } from './write-marker';

export function classText(editor: FileEditor, service: Service): string {
  const { file, style } = editor;
  const { owner, moving } = service.extraction;
  const { eol } = style;
  const edits = [...classNameEdits(editor, service), ...accessEdits(service)];
  const members = owner.facts.members.filter((member) => moving.some((part) => part.members.includes(member)));
  const pieces = members.map(extentOf).map((range) => ({ range, text: editedTextOf(file, range, edits) }));
  const indent = indentAt(file.text, members[0].start) || style.indent;
  const joined = (section: typeof pieces): string => inOriginalSpacing(file, section, eol, indent);
  const constructor = constructorText(editor, service, indent, edits);
  const firstMethod = members.findIndex(({ fn, isStatic, kind }) => fn && !isStatic && kind !== 'field');
  const cut = Math.max(firstMethod, 0);
  const sections = constructor
    ? [joined(pieces.slice(0, cut)), indent + constructor, joined(pieces.slice(cut))]
    : [joined(pieces)];
  const body = sections.filter(Boolean).join(eol + eol);
  return [...markersOf(editor, service), `export class ${service.name} {`, body, '}'].join(eol);
}

/** `Orders.LIMIT` becomes `Totals.LIMIT`, and `Orders.name` becomes `'Orders'`. */
function classNameEdits({ model, file, style }: FileEditor, service: Service): TextEdit[] {
  const { owner, moving } = service.extraction;
  const references = moving.flatMap(rangesOf).flatMap((range) => referencesIn(file, range));
  return references.flatMap((reference) => {
    if (reference.binding !== owner.facts.binding) return [];
    if (moving.some(({ isStatic, name }) => isStatic && name === reference.member))
      return { ...reference, text: service.name };
    const inPlace = reference.inType ? undefined : nameInPlaceOf(model, owner, reference, style.quote);
    return inPlace ? { ...inPlace.range, text: inPlace.text } : [];
  });
}

/** The class calls the named methods from outside now, so they lose `private` or `protected`. */
function accessEdits({ extraction: { named } }: Service): TextEdit[] {
  return named
    .flatMap(({ members }) => members)
    .flatMap(({ accessibility, start }) =>
      accessibility && accessibility !== 'public' ? { start, end: start + accessibility.length + 1, text: '' } : [],
    );
}

function constructorText(
  { file, style }: FileEditor,
  { extraction }: Service,
  indent: string,
  edits: TextEdit[],
): string | undefined {
  const { owner, moving, needs } = extraction;
  const indexes = indexesOf(extraction, needs);
  const statements = moving.flatMap((part) => part.statements).sort((a, b) => a.start - b.start);
  if (indexes.length + statements.length === 0) return undefined;
  const ctor = owner.facts.ctor!;
  const items = indexes.map((index) => copyOfItem(file, parameterList(ctor), index, edits));
  const mustBreak = items.length > 1 && needs.some(({ parameter }) => parameter?.isProperty);
  const list = renderList(items, style, indent, indent.length + 'constructor() {}'.length, mustBreak);
  if (statements.length === 0) return `constructor(${list}) ${textOf(file, ctor.body!) === '{ }' ? '{ }' : '{}'}`;
  const lines = statements.map(
    (each) => style.indent + editedTextOf(file, constructorStatementExtent(ctor, each), edits),
  );
  return [`constructor(${list}) {`, ...lines, '}'].join(style.eol + indent);
}

/** A blank line separates pieces, unless they are single lines that had none between them. */
export function inOriginalSpacing(
  file: FileFacts,
  pieces: { range: Range; text: string }[],
  eol: string,
  indent: string,
): string {
  return pieces
    .map(({ range, text }, index) => {
      const previous = pieces[index - 1] as (typeof pieces)[number] | undefined;
      if (!previous) return indent + text;
      const between = linesOf(file.text.slice(previous.range.end, range.start)).slice(1, -1);
      const isTight = previous.range.end <= range.start && between.every((line) => line.trim() !== '');
      return `${isTight ? eol : eol + eol}${indent}${text}`;
    })
    .join('');
}
