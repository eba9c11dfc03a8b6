/** Offsets in UTF-16 code units into a file's text, which never includes its byte-order mark. */
export interface Range {
  start: number;
  end: number;
}

/** Both count from 1, as editors show them. */
export interface Position {
  line: number;
  column: number;
}

export interface TextEdit extends Range {
  text: string;
}

/** Applies edits that do not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < done) throw new Error(`edits overlap at offset ${edit.start}`);
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

export function contains(outer: Range, offset: number): boolean {
  return outer.start <= offset && offset < outer.end;
}

export function sameRange(a: Range, b: Range): boolean {
  return a.start === b.start && a.end === b.end;
}

/** The index of the first item whose key is at least `value`, in a list sorted by that key. */
export function lowerBound<T>(items: readonly T[], value: number, key: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (key(items[middle]) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether one of these ranges, which are sorted and apart, holds the offset. */
export function anyContains(ranges: readonly Range[], offset: number): boolean {
  const candidate = ranges.at(lowerBound(ranges, offset + 1, ({ end }) => end));
  return candidate !== undefined && candidate.start <= offset;
}

/** Turns offsets into lines and columns, with ESLint's idea of a line break. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0];
  for (const lineBreak = /\r\n|[\r\n\u2028\u2029]/g; lineBreak.test(text);) starts.push(lineBreak.lastIndex);
  return (offset) => {
    const line = lowerBound(starts, offset + 1, (start) => start);
    return { line, column: offset - starts[line - 1] + 1 };
  };
}
