// The ways in which one compiler's output may come to load a file.
import type { Model } from '../../model/model';
import type { FileFacts } from '../../syntax/facts';
import { FUNCTIONS, enclosing, treeOf } from '../../syntax/tree';
import { Loops, append, cached, reachable } from '../../util/collections';
import { Emit, type Emitted } from './emit';
import { Entries } from './entries';
import { Timeline } from './timeline';

/** A program that loads the file. Where it may do so in several orders, only a fault in all of them is certain. */
export interface Run {
  /** Undefined where no entry point is known, and the orders are those from every file that may be one. */
  entry: FileFacts | undefined;
  timelines: (() => Timeline)[];
}

/** An import that is not written yet. It goes at `start`. */
export interface NewImport {
  file: FileFacts;
  source: FileFacts;
  start: number;
}

/** Each order costs a pass over the program, so a file gets no more entry points, or orders for one, than this. */
const MAX_ORDERS = 32;

export class Runs {
  readonly emittedOf = cached((file: FileFacts): Emitted => {
    const emitted = this.model.get(Emit).of(file)(this.compiler);
    if (file !== this.added?.file) return emitted;
    return { ...emitted, steps: [...emitted.steps, this.added].sort((a, b) => a.start - b.start) };
  });

  readonly importsOf = cached((file: FileFacts) => this.emittedOf(file).steps.map(({ source }) => source));
  readonly loops = new Loops(this.importsOf);

  /** All that a program may load, sooner or later. */
  readonly filesOf = cached((entry: FileFacts) => reachable([entry], (file) => this.mayLoad(file)));

  /** What `import()` and `require()` name. */
  private readonly loadsOf = cached((file: FileFacts) =>
    file.loads.flatMap((load) => {
      const source = load.kind === 'module' && this.model.get(Emit).sourceOf(file, load.specifier);
      if (!source) return [];
      return { source, isEarly: load.isRequire && !enclosing(treeOf(file).at(load), ...FUNCTIONS) };
    }),
  );

  private readonly loadsFrom = cached((entry: FileFacts) => [...this.filesOf(entry)].flatMap(this.loadsOf));

  private readonly timeline = cached((first: FileFacts) =>
    cached((second: FileFacts) => new Timeline([first, second], this.emittedOf)),
  );

  private readonly isEntry = cached((file: FileFacts): boolean => {
    const entries = this.model.get(Entries);
    if ((this.importersOf(file).length > 0 || entries.mayBePlugIn(file)) && !entries.isNamed(file)) return false;
    if (entries.startsContainer(file)) return true;
    return (entries.runsCode(file) || entries.isNamed(file)) && [...this.filesOf(file)].some(entries.startsContainer);
  });

  private readonly runsThrough = cached((loop: ReadonlySet<FileFacts>): Run[] => {
    const above = [...reachable(loop, (file) => this.importersOf(file))];
    const entries = above.filter(this.isEntry).slice(0, MAX_ORDERS);
    if (entries.length > 0) return entries.map((entry) => ({ entry, timelines: this.ordersFrom(entry, loop) }));
    const roots = above.filter((file) => this.importersOf(file).length === 0);
    const starts = roots.length > 0 ? roots : above;
    const timelines = starts.length > MAX_ORDERS ? [] : starts.flatMap((start) => this.ordersFrom(start, loop));
    return [{ entry: undefined, timelines }];
  });

  private importers: Map<FileFacts, FileFacts[]> | undefined;

  constructor(
    private readonly model: Model,
    readonly compiler: string,
    private readonly added?: NewImport,
  ) {}

  through(file: FileFacts): Run[] {
    return this.runsThrough(this.loops.around(file)).filter(({ timelines }) => timelines.length > 0);
  }

  /** The order within a file, which no entry point changes. */
  alone(file: FileFacts): Timeline {
    return new Timeline([file], (each) => ({ ...this.emittedOf(each), steps: [] }));
  }

  private ordersFrom(entry: FileFacts, loop: ReadonlySet<FileFacts>): Run['timelines'] {
    const [member] = loop;
    const isStatic = this.timeline(entry)(entry).has(member);
    // A top-level `require()` may come ahead of the imports. Any other load comes after them.
    const loads = this.loadsFrom(entry).filter(({ isEarly }) => isEarly || !isStatic);
    const above = loads.length > 0 ? reachable(loop, (file) => this.importersOf(file, true)) : loop;
    const others = loads
      .filter(({ source }) => above.has(source))
      .map(
        ({ source, isEarly }) =>
          () =>
            isEarly ? this.timeline(source)(entry) : this.timeline(entry)(source),
      );
    if (others.length > MAX_ORDERS) return [];
    return isStatic ? [() => this.timeline(entry)(entry), ...others] : others;
  }

  private mayLoad(file: FileFacts): FileFacts[] {
    return [...this.importsOf(file), ...this.loadsOf(file).map(({ source }) => source)];
  }

  /** Tests are left out: they load files in orders that the program never does. */
  private importersOf(file: FileFacts, onlyStatic = false): FileFacts[] {
    if (!this.importers) {
      this.importers = new Map();
      for (const each of this.model.project.allFacts())
        for (const source of this.model.isTest(each) ? [] : this.mayLoad(each)) append(this.importers, source, each);
    }
    const importers = this.importers.get(file) ?? [];
    return onlyStatic ? importers.filter((each) => this.importsOf(each).includes(file)) : importers;
  }
}
