// The new file. It starts as a copy of the old one, so that it has the same imports, written in the same way.
import { endsLine, nextLineStart } from '../../../wiring/source/lines';
import { applyEdits } from '../../../wiring/source/text';
import type { Binding } from '../../../wiring/syntax/facts';
import { isReadable, parseFile } from '../../../wiring/syntax/parse';
import { type Node, isType, treeOf } from '../../../wiring/syntax/tree';
import type { Draft } from '../../print/draft';
import { FileEditor } from '../../print/file-editor';
import { removeStatement } from '../../print/statements';
import { commentsIn, editedTextOf, textOf, trailingComments } from '../../print/trivia';
import { statementsOf } from './declarations';
import { extentOfStatement, topLevelExtent } from './extents';
import { specifierBeside } from './naming';
import { rangesOf } from './parts';
import type { Service } from './service';
import { classText, inOriginalSpacing } from './write-service-class';

/** A comment at the top of a file that holds for its copy too. */
const NOTICE = /copyright|licen[sc]e|SPDX|eslint-|@ts-|<reference|@jsx/i;
/** JSX needs these imports without naming them. */
const JSX_FACTORIES = ['React', 'h'];

/** `exported` are the moved declarations that the old file goes on using. */
export function serviceText(draft: Draft, service: Service, exported: ReadonlySet<Binding>): string {
  const { file } = service.extraction.owner;
  const editor = new FileEditor(draft.model, file, draft.editorOf);
  const { eol } = editor.style;
  const sections = [declarationsText(editor, service, exported), classText(editor, service)];
  const body = sections.filter(Boolean).join(eol + eol) + eol;
  const importsEnd = replaceAllButImports(editor, service, body);
  importTypes(editor, draft.editorOf(file), service);
  dropUnusedImports(editor, service, importsEnd, body);
  const head = applyEdits(file.text, editor.finish()).slice(0, -body.length);
  // A group of imports may be gone whole.
  return head.trim().replace(/(\r?\n){3,}/g, eol + eol) + eol + eol + body;
}

function declarationsText(
  { file, style }: FileEditor,
  { extraction }: Service,
  exported: ReadonlySet<Binding>,
): string {
  const { moved } = extraction.declarations;
  const pieces = statementsOf(moved).map((node) => {
    const range = topLevelExtent(file, node);
    const needsExport =
      !isType(node, 'ExportNamedDeclaration') && [...exported].some((binding) => moved.get(binding)!.includes(node));
    const edits = needsExport ? [{ start: node.start, end: node.start, text: 'export ' }] : [];
    return { range, text: editedTextOf(file, range, edits) };
  });
  return inOriginalSpacing(file, pieces, style.eol, '');
}

/** It returns the offset at which the imports end. */
function replaceAllButImports(editor: FileEditor, { extraction: { owner } }: Service, body: string): number {
  const { file } = editor;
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
  const rest = endsLine(file.text, end) ? nextLineStart(file.text, end)! : next.start;
  editor.replace({ start: last ? rest : 0, end: file.text.length }, body);
  return end;
}

/** The types that stay in the old file, which exports them if it does not yet. */
function importTypes({ model, file, imports }: FileEditor, oldFile: FileEditor, { extraction }: Service): void {
  for (const binding of extraction.declarations.types) {
    const [exportedAs] =
      [...file.exports].find(([, value]) => value.kind === 'name' && value.binding === binding) ?? [];
    if (!exportedAs) oldFile.imports.export(binding);
    imports.add(specifierBeside(model, file, file, file.path), binding.name, true, exportedAs);
  }
}

function dropUnusedImports(editor: FileEditor, { extraction }: Service, importsEnd: number, body: string): void {
  const { file, style } = editor;
  const parsed = parseFile(file.path, textOf(file, { start: 0, end: importsEnd }) + style.eol + body);
  if (!isReadable(parsed)) return;
  const used = parsed.references.filter(({ start }) => start > importsEnd).map(({ name }) => name);
  const hasJsx = extraction.moving
    .flatMap(rangesOf)
    .some((range) => treeOf(file).find(range, 'JSXElement', 'JSXFragment').length > 0);
  if (hasJsx) used.push(...JSX_FACTORIES);
  for (const binding of file.imports.flatMap(({ bindings }) => bindings))
    if (!used.includes(binding.name)) editor.imports.drop(binding);
}
