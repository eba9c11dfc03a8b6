// Takes the moved declarations out of the old file. What it still uses it imports, and what it exported it passes on.
import { type Range, contains } from '../../../wiring/source/text';
import type { Binding } from '../../../wiring/syntax/facts';
import { isType } from '../../../wiring/syntax/tree';
import type { FileEditor } from '../../print/file-editor';
import { statementsOf } from './declarations';
import { topLevelExtent } from './extents';
import type { Service } from './service';

/** `gone` is the code that leaves the class, and `kept` the pieces of it that stay after all. It returns what is imported. */
export function handOverDeclarations(editor: FileEditor, service: Service, gone: Range[], kept: Range[]): Set<Binding> {
  const { file } = editor;
  const { quote, semicolon } = editor.style;
  const { moved } = service.extraction.declarations;
  const statements = statementsOf(moved);
  const extents = statements.map((node) => topLevelExtent(file, node));
  const stays = (start: number): boolean =>
    kept.some((range) => contains(range, start)) || ![...gone, ...extents].some((range) => contains(range, start));
  const imported = [...moved.keys()].filter((binding) =>
    file.references.some((each) => each.binding === binding && stays(each.start)),
  );
  for (const { name, kind } of imported) service.nameIn(editor, name, kind === 'type');
  const deleted: Range[] = [];
  for (const [index, node] of statements.entries()) {
    const names = [...moved].filter(([, nodes]) => nodes[0] === node).map(([{ name }]) => name);
    if (isType(node, 'ExportNamedDeclaration') && names.length > 0) {
      const source = quote + service.specifierIn(editor) + quote;
      editor.replace(extents[index], `export { ${names.join(', ')} } from ${source}${semicolon}`);
    } else deleted.push(extents[index]);
  }
  deleteStatements(editor, deleted);
  return new Set(imported);
}

/** Neighbours go as one, and the wider of the two gaps around them stays. */
function deleteStatements(editor: FileEditor, extents: Range[]): void {
  const { text } = editor.file;
  const runs: Range[] = [];
  for (const { start, end } of extents.toSorted((a, b) => a.start - b.start)) {
    const last = runs.at(-1);
    if (last && text.slice(last.end, start).trim() === '') last.end = end;
    else runs.push({ start, end });
  }
  for (const { start, end } of runs) {
    const above = start - text.slice(0, start).trimEnd().length;
    const below = text.length - end - text.slice(end).trimStart().length;
    const keepsBelow = end + below === text.length || below > above;
    editor.replace(keepsBelow ? { start: start - above, end } : { start, end: end + below }, '');
  }
}
