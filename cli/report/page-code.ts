// The code that the page shows for a place, and the class that the place is in.
import type { Place } from '../../codemods/verdicts/results';
import type { ClassSpan } from '../../wiring/graph/overview';
import { cached } from '../../wiring/util/collections';
import type { RunResult } from '../results';
import { type ChangedFile, hunksOf } from './diff';
import type { Code, Listing } from './page-types';
import { placeText } from './summary';

const EXCERPT_CONTEXT = 3;
const MAX_LINE_LENGTH = 400;

export class PageCode {
  readonly listings: Listing[] = [];
  private readonly source: RunResult['source'];
  private readonly changes: Map<string, ChangedFile>;
  private readonly excerpts = new Map<string, number>();
  private readonly linesOf: (file: string) => string[];
  private readonly diffOf = cached((change: ChangedFile) => this.add(diffListing(change)));

  constructor(result: RunResult) {
    const files = result.command === 'migrate' ? result.files : (result.repairs?.files ?? []);
    const isWritten = result.command === 'migrate' && result.written;
    this.source = cached(result.source);
    this.changes = new Map(files.map((change) => [change.file, change]));
    this.linesOf = cached((file) => {
      const text = (isWritten ? this.changes.get(file)?.after : undefined) ?? this.source(file)?.text;
      return text?.split(/\r\n|[\r\n\u2028\u2029]/) ?? [];
    });
  }

  /** The innermost class around a place in the analysed text. */
  classAt({ file, line, column }: Place & { column?: number }): ClassSpan | undefined {
    return this.classesIn(file).findLast(
      (span) =>
        holdsLine(span, line) &&
        (column === undefined ||
          ((line > span.start.line || column >= span.start.column) &&
            (line < span.end.line || column < span.end.column))),
    );
  }

  /** The class that a verdict names, if the verdict's place is inside it. */
  classOf(verdict: Place & { class: string }): ClassSpan | undefined {
    return this.classesIn(verdict.file).findLast(
      (span) => span.name === verdict.class && holdsLine(span, verdict.line),
    );
  }

  /** The lines around a place, in the file as the run leaves it. */
  excerpt({ file, line }: Place, lead = ''): Code[] {
    const place = placeText({ file, line });
    const start = Math.max(1, line - EXCERPT_CONTEXT);
    const lines = this.linesOf(file)
      .slice(start - 1, line + EXCERPT_CONTEXT)
      .map((text) => shown(` ${text}`));
    if (lines.length === 0) return [];
    const listing =
      this.excerpts.get(place) ?? this.add({ kind: 'excerpt', hunks: [{ oldStart: start, newStart: start, lines }] });
    this.excerpts.set(place, listing);
    return [{ caption: lead + place, listing, markedLine: line }];
  }

  diff(file: string, markedLine?: number): Code[] {
    const change = this.changes.get(file);
    return change ? [{ caption: file, listing: this.diffOf(change), markedLine }] : [];
  }

  /** The classes of a file that its diff touches, each with the first line at which it does. */
  changedClasses(file: string): Map<ClassSpan, number> {
    const change = this.changes.get(file);
    if (!change || change.created) return new Map();
    const lines = changedLines(this.listings[this.diffOf(change)]);
    return new Map(
      this.classesIn(file).flatMap((span) => {
        const first = lines.find((line) => holdsLine(span, line));
        return first === undefined ? [] : [[span, Math.ceil(first)] as const];
      }),
    );
  }

  private classesIn(file: string): ClassSpan[] {
    return this.source(file)?.classes ?? [];
  }

  private add(listing: Listing): number {
    return this.listings.push(listing) - 1;
  }
}

function holdsLine({ start, end }: ClassSpan, line: number): boolean {
  return start.line <= line && line <= end.line;
}

function diffListing(change: ChangedFile): Listing {
  const hunks = hunksOf(change).map(({ oldStart, newStart, lines }) => ({
    oldStart,
    newStart,
    lines: lines.map(shown),
  }));
  return { kind: 'diff', hunks };
}

/** By the numbers before the change. What is inserted between lines 4 and 5 is at 4.5. */
function changedLines({ hunks }: Listing): number[] {
  return hunks.flatMap(({ oldStart, lines }) => {
    let next = oldStart;
    return lines.flatMap(([sign]) => {
      if (sign === ' ') next++;
      return sign === '-' ? [next++] : sign === '+' ? [next - 0.5] : [];
    });
  });
}

/** Generated code can have one huge line, which every excerpt would repeat. */
function shown(line: string): string {
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line.replace(/\r$/, '');
}
