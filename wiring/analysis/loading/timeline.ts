// One run of a program: when each of its files loads, and so which names have their value at a given line.
import { lowerBound } from '../../source/text';
import type { FileFacts } from '../../syntax/facts';
import type { Emitted } from './emit';
import type { Route } from './routes';

/** What reading a name too early does. */
export type Outcome = 'undefined' | 'throws';

interface Visit {
  file: FileFacts;
  emitted: Emitted;
  importer: Visit | undefined;
  /** The clock when the file starts, and when each of its imports has returned. */
  ticks: number[];
}

/** More than any offset in a file, so that a tick and an offset make one number. */
const TICK = 2 ** 28;

export class Timeline {
  /** Its files, in the order in which they finish loading. */
  readonly finished: FileFacts[] = [];
  private readonly visits = new Map<FileFacts, Visit>();

  /** Loads each of `starts` in turn. It keeps its own stack, since a chain of imports may be very long. */
  constructor(starts: FileFacts[], emittedOf: (file: FileFacts) => Emitted) {
    let clock = 0;
    const enter = (file: FileFacts, importer: Visit | undefined): Visit | undefined => {
      if (this.visits.has(file)) return importer;
      const visit = { file, emitted: emittedOf(file), importer, ticks: [] };
      this.visits.set(file, visit);
      return visit;
    };
    for (const start of starts) {
      for (let top = enter(start, undefined); top;) {
        const step = top.emitted.steps.at(top.ticks.push(clock++) - 1);
        if (!step) this.finished.push(top.file);
        top = step ? enter(step.source, top) : top.importer;
      }
    }
  }

  has(file: FileFacts): boolean {
    return this.visits.has(file);
  }

  /** The imports by which the file is first reached, the file last. */
  chainTo(file: FileFacts): FileFacts[] {
    const chain: FileFacts[] = [];
    for (let visit = this.visits.get(file); visit; visit = visit.importer) chain.push(visit.file);
    return chain.reverse();
  }

  /** Undefined where the name has its value by the time that `reader` gets to `offset`. */
  read(reader: FileFacts, offset: number, { hops, declared }: Route): Outcome | undefined {
    const barrels = hops.slice(1);
    if (![reader, ...barrels.map(({ file }) => file)].every((file) => this.has(file))) return undefined;
    const now = this.timeAt(reader, offset);
    // `export *` copies the names that are there at that moment, so one that a barrel further in adds later is lost.
    let copiedAt = now;
    for (const { file, via, isStar } of barrels) {
      const { format } = this.visits.get(file)!.emitted;
      if (format === 'modules' || format === 'bundled') continue;
      const passedOn = this.timeAfterImport(file, via.start);
      if (passedOn > (isStar ? copiedAt : now)) return isStar || format === 'assigns' ? 'undefined' : 'throws';
      copiedAt = isStar ? passedOn : now;
    }
    const { file, kind, statements } = declared;
    const home = this.visits.get(file);
    // A function is hoisted, so only a barrel can hold it back.
    if (!home || !statements || kind === 'function' || this.timeAt(file, declared.start) <= now) return undefined;
    const { format, emitsVars } = home.emitted;
    // tsc reads `exports.TOKEN` for a constant that the file itself exports. An enum is a `var`.
    const isProperty =
      format === 'assigns' && (file !== reader || (kind === 'variable' && file.exports.has(declared.name)));
    return isProperty || emitsVars || kind === 'enum' || kind === 'namespace' ? 'undefined' : 'throws';
  }

  private timeAt(file: FileFacts, offset: number): number {
    const { emitted, ticks } = this.visits.get(file)!;
    if (emitted.format === 'assigns') return this.timeAfterImport(file, offset) + offset;
    return ticks.at(-1)! * TICK + offset;
  }

  /** When the last import that starts at or before `offset` has returned. */
  private timeAfterImport(file: FileFacts, offset: number): number {
    const { emitted, ticks } = this.visits.get(file)!;
    return ticks[lowerBound(emitted.steps, offset + 1, ({ start }) => start)] * TICK;
  }
}
