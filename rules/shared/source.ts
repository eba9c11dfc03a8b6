// Writes the edits of fixes and suggestions, in the style of the file.
import { classDecoratorEdit } from '../../codemods/print/decorators';
import { findOutsideComments } from '../../codemods/print/trivia';
import type { WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import type { Model } from '../../wiring/model/model';
import { nextLineStart, usualLineBreak } from '../../wiring/source/lines';
import type { Range, TextEdit } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';

export function insertAt(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

/** How this file can say one of the container's names, with the import that it then needs. Undefined on a clash. */
export function containerName(
  model: Model,
  file: FileFacts,
  container: Container,
  name: string,
): { code: string; edits: TextEdit[] } | undefined {
  let sibling: Range | undefined;
  for (const binding of file.bindings.values()) {
    const { imported } = binding;
    if (!imported || imported.typeOnly) continue;
    const target = model.symbols.ofBinding(binding);
    if (target.kind !== 'external' || model.decorators.containerOf(target)?.id !== container.id) continue;
    if (target.path === name) return { code: binding.name, edits: [] };
    if (imported.from.specifier !== container.spelling.module) continue;
    if (imported.name === '*') return { code: `${binding.name}.${name}`, edits: [] };
    if (imported.name !== 'default' && imported.from.form === 'import') sibling ??= imported;
  }
  if (file.bindings.has(name)) return undefined;
  if (sibling) {
    const gap = /(?:\r\n?|\n)[ \t]*$/.exec(file.text.slice(0, sibling.start))?.[0] ?? ' ';
    return { code: name, edits: [insertAt(sibling.start, `${name},${gap}`)] };
  }
  const last = file.imports.findLast(({ form }) => form === 'import' || form === 'bare');
  const sample = last ? file.text.slice(last.start, last.end) : "';";
  const quote = sample.includes('"') ? '"' : "'";
  const statement = `import { ${name} } from ${quote}${container.spelling.module}${quote}${sample.endsWith(';') ? ';' : ''}`;
  const lineBreak = usualLineBreak(file.text);
  const firstLine = file.text.startsWith('#!') ? nextLineStart(file.text, 0)! : 0;
  return {
    code: name,
    edits: [last ? insertAt(last.end, lineBreak + statement) : insertAt(firstLine, statement + lineBreak)],
  };
}

export function addClassDecorator(
  model: Model,
  { file, facts }: WiredClass,
  container: Container,
  name: string,
  args = '',
): TextEdit[] | undefined {
  const spelled = facts.isExpression ? undefined : containerName(model, file, container, name);
  return spelled && [...spelled.edits, classDecoratorEdit(facts, `@${spelled.code}(${args})`)];
}

/** Where a keyword or sign stands in a stretch that holds no other code than keywords and signs ahead of it. */
export function tokenIn(file: FileFacts, token: string, start: number, end: number): Range | undefined {
  const at = findOutsideComments(file, token, start, end);
  return at < 0 ? undefined : { start: at, end: at + token.length };
}

/** Takes `type` out of `import type { A }` or `import { type A }`. */
export function removeTypeKeyword(file: FileFacts, holder: Range): TextEdit {
  const { start, end } = tokenIn(file, 'type', holder.start, holder.end)!;
  return { start, end: holder.end - file.text.slice(end, holder.end).trimStart().length, text: '' };
}

/** A string in the same quotes as one that is written. */
export function stringLike(file: FileFacts, written: Range, value: string): string {
  return file.text[written.start] + value + file.text[written.start];
}
