// Adds items to a parameter, argument or import list, and leaves those that are there untouched.
import {
  endsLine,
  indentAt,
  lineEnd,
  lineStart,
  spansLines,
  startsLine,
  usualLineBreak,
} from '../../wiring/source/lines';
import type { Range, TextEdit } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import type { Style } from './style';
import { commentsIn, findOutsideComments } from './trivia';

export interface NewItem {
  /** The index of the present item that it goes before. */
  before: number;
  /** Its text with the comments above it, for a given indentation. */
  render(indent: string): string;
  /** Comments that follow its comma. */
  trailing?: string;
  /** As the last item it may span lines between unbroken brackets, as an object literal does. */
  hugs?: boolean;
}

export interface List {
  /** The offsets just inside the brackets. */
  inside: Range;
  items: readonly Range[];
  /** It goes on several lines even where one would do. */
  mustBreak?: boolean;
  /** What stands between a bracket and an item on one line. */
  padding?: string;
}

export function widthOf(line: string, { tabWidth }: Style): number {
  return line.replaceAll('\t', ' '.repeat(tabWidth)).length;
}

function needsOwnLine(item: NewItem): boolean {
  return item.trailing !== undefined || spansLines(item.render(''));
}

/** The inside of a list that is written anew on a line that has `used` columns taken. */
export function renderList(items: NewItem[], style: Style, indent: string, used: number, mustBreak: boolean): string {
  const inline = items.map((item) => item.render(indent)).join(', ');
  if (items.length === 0 || (!mustBreak && !items.some(needsOwnLine) && used + inline.length <= style.width))
    return inline;
  const hugs = items.at(-1)!.hugs && !items.slice(0, -1).some((item) => item.hugs || needsOwnLine(item));
  if (hugs && spansLines(inline) && used + lineEnd(inline, 0) <= style.width) return inline;
  const inner = indent + style.indent;
  const lines = items.map((item, index) => {
    const comma = index < items.length - 1 || style.trailingCommas ? ',' : '';
    return `${style.eol}${inner}${item.render(inner)}${comma}${item.trailing ?? ''}`;
  });
  return lines.join('') + style.eol + indent;
}

export function extendList(file: FileFacts, style: Style, list: List, added: NewItem[]): TextEdit[] {
  const { text } = file;
  const { inside, items, mustBreak = false } = list;
  const outer = indentAt(text, inside.start);
  const around = widthOf(
    text.slice(lineStart(text, inside.start), inside.start) + text.slice(inside.end, lineEnd(text, inside.end)),
    style,
  );
  const old = text.slice(inside.start, inside.end);
  if (added.length === 0) return [];
  if (items.length === 0 && old.trim() === '')
    return [{ ...inside, text: renderList(added, style, outer, around, mustBreak) }];

  const onOwnLine = items.find((item) => startsLine(text, item.start));
  const inlineWidth = around + old.length + added.reduce((sum, item) => sum + item.render('').length + 2, 0);
  // Where an argument spans lines and hugs the brackets, breaking the list would misalign it.
  const isHugged = !onOwnLine && spansLines(old) && items.length > 0;
  const reflows = !onOwnLine && (added.some(needsOwnLine) || (!isHugged && (mustBreak || inlineWidth > style.width)));
  const indent = onOwnLine ? indentAt(text, onOwnLine.start) : outer + style.indent;
  const isBroken = reflows || onOwnLine !== undefined || (items.length === 0 && spansLines(old));
  const separator = isBroken ? style.eol + indent : ' ';

  const edits: TextEdit[] = [];
  for (let index = 0; index <= items.length; index++) {
    const here = added.filter(({ before }) => before === index);
    if (here.length === 0 && !reflows) continue;
    const [isFirst, isLast] = [index === 0, index === items.length];
    const gap = { start: isFirst ? inside.start : items[index - 1].end, end: isLast ? inside.end : items[index].start };
    const { hasComma, head, tail } = splitGap(file, gap, isFirst);
    const endsWithComma =
      !isLast ||
      hasComma ||
      (reflows &&
        style.trailingCommas &&
        !/\.\.\.\S*\s*(:|$)/.test(text.slice(items.at(-1)?.start ?? inside.end, inside.end)));
    const comma = (isFinal: boolean): string => (!isFinal || endsWithComma ? ',' : '');
    const hugsOpening = isFirst && !reflows && !spansLines(tail);
    const inserted = here.map((item, at) => {
      const lead = at === 0 && hugsOpening && !spansLines(item.render('')) ? (list.padding ?? '') : separator;
      return lead + item.render(isBroken ? indent : outer) + comma(at === here.length - 1) + (item.trailing ?? '');
    });
    const closes = reflows || here.at(-1)?.trailing !== undefined ? style.eol + outer : tail.replace(/\S.*/s, '');
    // A line comment would swallow what follows it.
    const space = here.at(-1)?.trailing === undefined ? ' ' : separator;
    const last = tail.trim() && here.length > 0 ? space + tail.trim() : tail.trimEnd();
    const staysAsItIs = spansLines(tail) && (space === ' ' || endsLine(tail, 0));
    const rest = staysAsItIs ? tail : isLast && !spansLines(tail) ? last + closes : separator + tail.trimStart();
    const ownComma = isFirst || hasComma ? '' : comma(here.length === 0);
    edits.push({ ...gap, text: ownComma + head + inserted.join('') + rest });
  }
  return edits;
}

/** `head` is the comma and the comments on the previous item's line; `tail` leads up to the next item. */
function splitGap(file: FileFacts, gap: Range, isFirst: boolean): { hasComma: boolean; head: string; tail: string } {
  const { text } = file;
  const comma = isFirst ? -1 : findOutsideComments(file, ',', gap.start, gap.end);
  const from = comma < 0 ? gap.start : comma + 1;
  let cut = lineEnd(text, from);
  for (const comment of commentsIn(file, from, gap.end))
    if (comment.start < cut && comment.end > cut) cut = lineEnd(text, comment.end);
  if (cut >= gap.end) cut = from;
  return { hasComma: comma >= 0, head: text.slice(gap.start, cut), tail: text.slice(cut, gap.end) };
}

/** The edit that takes one item out of a list. */
export function removeItem(file: FileFacts, { inside, items }: List, index: number): TextEdit {
  const item = items[index];
  if (items.length === 1)
    return {
      ...inside,
      text: commentsIn(file, inside.start, inside.end)
        .map(
          ({ start, end }) =>
            `${file.text.slice(start, end)}${file.text[start + 1] === '/' ? usualLineBreak(file.text) : ''}`,
        )
        .join(''),
    };
  const isLast = index === items.length - 1;
  const range = isLast
    ? { start: items[index - 1].end, end: item.end }
    : { start: item.start, end: items[index + 1].start };
  if (commentsIn(file, range.start, range.end).length === 0) return { ...range, text: '' };
  const comma = findOutsideComments(file, ',', item.end, isLast ? inside.end : range.end);
  return { start: item.start, end: comma < 0 ? item.end : comma + 1, text: '' };
}
