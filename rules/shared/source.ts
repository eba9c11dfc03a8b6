// Pieces of source text, for messages and suggestions.
import type { WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import type { Model } from '../../wiring/model/model';
import { nextLineStart, usualLineBreak } from '../../wiring/source/lines';
import type { Range, TextEdit } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';

/** On one line, as a message needs it. */
export function textOf(file: FileFacts, { start, end }: Range): string {
  return file.text.slice(start, end).replace(/\s+/g, ' ');
}

export function insertAt(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

/** How this file can say one of the container's names, with the import that it then needs. Undefined on a clash. */
export function containerName(
  model: Model,
  file: FileFacts,
  container: Container,
  name: string,
): { text: string; edits: TextEdit[] } | undefined {
  let sibling: Range | undefined;
  for (const binding of file.bindings.values()) {
    const { imported } = binding;
    if (!imported || imported.typeOnly) continue;
    const target = model.symbols.ofBinding(binding);
    if (target.kind !== 'external' || model.decorators.containerOf(target)?.id !== container.id) continue;
    if (target.path === name) return { text: binding.name, edits: [] };
    if (imported.from.specifier !== container.spelling.module) continue;
    if (imported.name === '*') return { text: `${binding.name}.${name}`, edits: [] };
    if (imported.name !== 'default' && imported.from.form === 'import') sibling ??= imported;
  }
  if (file.bindings.has(name)) return undefined;
  if (sibling) {
    const gap = /(?:\r\n?|\n)[ \t]*$/.exec(file.text.slice(0, sibling.start))?.[0] ?? ' ';
    return { text: name, edits: [insertAt(sibling.start, `${name},${gap}`)] };
  }
  const last = file.imports.findLast(({ form }) => form === 'import' || form === 'bare');
  const sample = last ? textOf(file, last) : "';";
  const quote = sample.includes('"') ? '"' : "'";
  const statement = `import { ${name} } from ${quote}${container.spelling.module}${quote}${sample.endsWith(';') ? ';' : ''}`;
  const lineBreak = usualLineBreak(file.text);
  const firstLine = file.text.startsWith('#!') ? nextLineStart(file.text, 0)! : 0;
  return {
    text: name,
    edits: [last ? insertAt(last.end, lineBreak + statement) : insertAt(firstLine, statement + lineBreak)],
  };
}

/** Puts a decorator on top of a class's others, so that it runs last. */
export function addClassDecorator(
  model: Model,
  { file, facts }: WiredClass,
  container: Container,
  name: string,
  args = '',
): TextEdit[] | undefined {
  const spelled = facts.isExpression ? undefined : containerName(model, file, container, name);
  if (!spelled) return undefined;
  const [, indent, keywords] = /([ \t]*)((?:export\s+(?:default\s+)?)?)$/.exec(
    file.text.slice(Math.max(0, facts.start - 80), facts.start),
  )!;
  const start = facts.decorators.length > 0 ? facts.start : facts.start - keywords.length;
  const gap = keywords && facts.decorators.length > 0 ? ' ' : usualLineBreak(file.text) + indent;
  return [...spelled.edits, insertAt(start, `@${spelled.text}(${args})${gap}`)];
}
