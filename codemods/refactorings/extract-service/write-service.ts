// The new file. It starts as a copy of the old one, so that it has the same imports, written in the same way.
import { endsLine, indentAt, linesOf, nextLineStart } from '../../../wiring/source/lines';
import { type Range, type TextEdit, applyEdits, contains } from '../../../wiring/source/text';
import type { Binding, FileFacts } from '../../../wiring/syntax/facts';
import { isReadable, parseFile } from '../../../wiring/syntax/parse';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { type Node, isType, treeOf } from '../../../wiring/syntax/tree';
import type { Draft } from '../../print/draft';
import { FileEditor } from '../../print/file-editor';
import { copyOfItem, parameterList } from '../../print/list-removal';
import { renderList } from '../../print/lists';
import { extentOf } from '../../print/members';
import { removeStatement } from '../../print/statements';
import { commentsIn, leadingComments, textOf, trailingComments } from '../../print/trivia';
import { extentOfStatement } from './declarations';
import { markersOf } from './marker';
import { specifierBeside } from './naming';
import { nameInPlaceOf } from './own-name';
import { type Part, rangesOf } from './parts';
import type { Service } from './service';

/** A comment at the top of a file that holds for its copy too. */
const NOTICE = /copyright|licen[sc]e|SPDX|eslint-|@ts-|<reference|@jsx/i;

/** A statement with its comments, among its siblings. */
export function withComments(file: FileFacts, statement: Range, siblings: readonly Range[], floor: number): Range {
  const above = siblings.findLast(({ end }) => end <= statement.start)?.end ?? floor;
  const below = siblings.find(({ start }) => start >= statement.end)?.start ?? Infinity;
  return {
    start: leadingComments(file, above, statement)[0]?.start ?? statement.start,
    end: trailingComments(file, statement, below).at(-1)?.end ?? statement.end,
  };
}

export function topLevelExtent(file: FileFacts, node: Node): Range {
  const siblings = treeOf(file).program.body.map((each) => extentOfStatement(file, each));
  return withComments(file, extentOfStatement(file, node), siblings, 0);
}

/** `exported` are the moved declarations that the old file goes on using. */
export function serviceText(draft: Draft, service: Service, exported: ReadonlySet<Binding>): string {
  const { owner, declarations } = service.extraction;
  const { file } = owner;
  const editor = new FileEditor(draft.model, file, draft.editorOf);
  const { eol } = editor.style;
  const moved = [...new Set([...declarations.moved.values()].flat())].map((node) => {
    const isNeeded = [...exported].some((binding) => declarations.moved.get(binding)!.includes(node));
    const range = topLevelExtent(file, node);
    return {
      range,
      text: edited(
        file,
        range,
        isNeeded && !isType(node, 'ExportNamedDeclaration')
          ? [{ start: node.start, end: node.start, text: 'export ' }]
          : [],
      ),
    };
  });
  const body = [
    ...(moved.length > 0 ? [inOriginalSpacing(file, moved, eol, '')] : []),
    classText(editor, service),
  ].join(eol + eol);

  const statements = treeOf(file).program.body;
  const isImport = (node: Node): boolean => isType(node, 'ImportDeclaration', 'TSImportEqualsDeclaration');
  const last = statements.findLast((node) => isImport(node) && node.end < owner.facts.start);
  const end = last ? (trailingComments(file, last, Infinity).at(-1)?.end ?? last.end) : 0;
  for (const node of statements)
    if (node.end < end && !isImport(node)) editor.add(removeStatement(file, topLevelExtent(file, node)));
  const header = commentsIn(file, 0, extentOfStatement(file, statements[0]).start);
  if (isImport(statements[0]) && !header.some((comment) => NOTICE.test(textOf(file, comment))))
    editor.replace({ start: 0, end: statements[0].start }, '');
  const next = statements.find(({ start }) => start >= end)!;
  const rest = !last ? 0 : endsLine(file.text, end) ? nextLineStart(file.text, end)! : next.start;
  editor.replace({ start: rest, end: file.text.length }, body + eol);

  for (const binding of declarations.types) {
    const [exportedAs] =
      [...file.exports].find(([, value]) => value.kind === 'name' && value.binding === binding) ?? [];
    if (!exportedAs) draft.editorOf(file).imports.export(binding);
    editor.imports.add(specifierBeside(draft.model, file, file, file.path), binding.name, true, exportedAs);
  }
  const parsed = parseFile(file.path, textOf(file, { start: 0, end }) + eol + body);
  const hasJsx = service.extraction.moving
    .flatMap(rangesOf)
    .some((range) => treeOf(file).find(range, 'JSXElement', 'JSXFragment').length > 0);
  const isUsed = ({ name }: Binding): boolean =>
    !isReadable(parsed) ||
    parsed.references.some((each) => each.name === name && each.start > end) ||
    (hasJsx && ['React', 'h'].includes(name));
  for (const binding of file.imports.flatMap(({ bindings }) => bindings))
    if (!isUsed(binding)) editor.imports.drop(binding);
  const text = applyEdits(file.text, editor.finish());
  // A group of imports may be gone whole.
  const head = text.slice(0, -(body + eol).length);
  return head.trim().replace(/(\r?\n){3,}/g, eol + eol) + eol + eol + body + eol;
}

function edited(file: FileFacts, range: Range, edits: TextEdit[]): string {
  const within = edits.filter(({ start }) => contains(range, start));
  return applyEdits(
    textOf(file, range),
    within.map(({ start, end, text }) => ({ start: start - range.start, end: end - range.start, text })),
  );
}

/** A blank line separates pieces, unless they are single lines that had none between them. */
function inOriginalSpacing(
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

function classText(editor: FileEditor, service: Service): string {
  const { model, file, style } = editor;
  const { owner, moving, named } = service.extraction;
  const { facts } = owner;
  const { eol } = style;
  const renamed = moving
    .flatMap(rangesOf)
    .flatMap((range) => referencesIn(file, range))
    .flatMap((reference): TextEdit[] => {
      if (reference.binding !== facts.binding) return [];
      if (moving.some(({ isStatic, name }) => isStatic && name === reference.member))
        return [{ ...reference, text: service.name }];
      const inPlace = reference.inType ? undefined : nameInPlaceOf(model, owner, reference, style.quote);
      return inPlace ? [{ start: inPlace.range.start, end: inPlace.range.end, text: inPlace.text }] : [];
    });
  const madePublic = named
    .flatMap(({ members }) => members)
    .flatMap(({ accessibility, start }): TextEdit[] =>
      accessibility && accessibility !== 'public' ? [{ start, end: start + accessibility.length + 1, text: '' }] : [],
    );
  const edits = [...renamed, ...madePublic];
  const members = facts.members.filter((member) => moving.some((part) => part.members.includes(member)));
  const pieces = members.map((member) => ({ range: extentOf(member), text: edited(file, extentOf(member), edits) }));
  const indent = indentAt(file.text, members[0].start) || style.indent;
  const constructor = constructorText(editor, service, indent, edits);
  const firstMethod = members.findIndex((member) => member.fn && !member.isStatic && member.kind !== 'field');
  const sections = constructor
    ? [pieces.slice(0, Math.max(firstMethod, 0)), pieces.slice(Math.max(firstMethod, 0))]
    : [pieces];
  const [above, below] = sections.map((section) => inOriginalSpacing(file, section, eol, indent));
  const body = [above, constructor && indent + constructor, below].filter(Boolean).join(eol + eol);
  return [...markersOf(editor, service), `export class ${service.name} {`, body, '}'].join(eol);
}

function constructorText(
  { file, style }: FileEditor,
  { extraction }: Service,
  indent: string,
  edits: TextEdit[],
): string | undefined {
  const { owner, moving } = extraction;
  const { ctor } = owner.facts;
  const parameters = (owner.parameters ?? []).flatMap((point, index) =>
    moving.some((part: Part) => part.point === point) ? [{ point, index }] : [],
  );
  const statements = moving.flatMap((part) => part.statements).sort((a, b) => a.start - b.start);
  if (parameters.length + statements.length === 0) return undefined;
  const items = parameters.map(({ index }) => copyOfItem(file, parameterList(ctor!), index));
  const mustBreak = items.length > 1 && parameters.some(({ point }) => point.parameter!.isProperty);
  const list = renderList(items, style, indent, indent.length + 'constructor() {}'.length, mustBreak);
  const lines = statements.map(
    (each) =>
      style.eol +
      indent +
      style.indent +
      edited(file, withComments(file, each, ctor!.body!.statements, ctor!.body!.start + 1), edits),
  );
  const isSpaced = textOf(file, ctor!.body!) === '{ }';
  return `constructor(${list}) {${lines.length > 0 ? lines.join('') + style.eol + indent : isSpaced ? ' ' : ''}}`;
}
