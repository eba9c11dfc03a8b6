// Tokens, types and modules that are read before their declaration has run, and what mends each.
import { Graph } from '../../graph/graph';
import { bindingOf } from '../../link/symbols';
import type { Model } from '../../model/model';
import type { Binding, FileFacts } from '../../syntax/facts';
import { quote } from '../../syntax/source-text';
import { cached, firstOf, reachable } from '../../util/collections';
import { type Read, consumersOf, readsIn } from './reads';
import { type NewImport, Runs } from './runs';
import type { Outcome } from './timeline';

export interface UndefinedToken {
  read: Read;
  outcome: Outcome;
  /** The imports from the entry point to the reader. Only the reader, where the fault lies within its file. */
  chain: FileFacts[];
}

export type Repair =
  /** Import `exported` from `source`, in place of the barrel that `binding` comes from now. */
  | { kind: 'import'; binding: Binding; source: FileFacts; exported: string }
  /**
   * Put `wrapped` in place of the read, or for a type, decorate the point with `decorator`. `names` are imported from
   * `module`. With `hidesType`, the point's type must also become `Readonly<Type>`, since recording it would throw.
   */
  | {
      kind: 'lazy';
      wrapped: string;
      decorator: string | undefined;
      names: string[];
      module: string;
      hidesType: boolean;
    }
  /** The token is lazy already, and only the recorded type throws: write `Readonly<Type>`. */
  | { kind: 'hide-type' }
  /** The declaration has to move: up in the reader's file, or to a file outside the cycle. */
  | { kind: 'move' };

/** Trying out an import costs a pass over the program, so it is not done for each of very many faults. */
const MAX_TRIALS = 25;

export class UndefinedTokens {
  private readonly readsIn: (file: FileFacts) => Read[];
  private readonly current: () => {
    runsOf: (compiler: string) => Runs;
    faultsIn: (file: FileFacts) => UndefinedToken[];
    faultsAmong: (loop: ReadonlySet<FileFacts>) => number;
    /** The declarations that a program's files import or read. */
    usedAmong: (files: Set<FileFacts>) => Set<Binding | undefined>;
  };

  constructor(private readonly model: Model) {
    const { project, symbols } = model;
    this.readsIn = project.memo.perObject((file: FileFacts) => readsIn(model, file));
    const usedIn = ({ references }: FileFacts): (Binding | undefined)[] =>
      references.map(({ binding }) => binding && bindingOf(symbols.ofBinding(binding)));
    this.current = project.memo.once(() => {
      // An edit to any file may change the order.
      project.allFacts();
      const runsOf = cached((compiler: string) => new Runs(model, compiler));
      const faultsIn = cached((file: FileFacts) => this.find(file, runsOf));
      return {
        runsOf,
        faultsIn,
        faultsAmong: cached((loop) => [...loop].flatMap(faultsIn).length),
        usedAmong: cached((files) => new Set([...files].flatMap(usedIn))),
      };
    });
  }

  in(file: FileFacts): UndefinedToken[] {
    return this.current().faultsIn(file);
  }

  repairFor(fault: UndefinedToken): Repair {
    const { read, outcome } = fault;
    const { route, container, point, role } = read;
    const { name, declared, exported } = route;
    if (name.kind === 'name' && route.hops.length > 1 && this.worksDirectly(read))
      return { kind: 'import', binding: name.binding!, source: declared.file, exported: exported! };
    if (role === 'type' && read.ifUndefined === 'harmless') return { kind: 'hide-type' };
    const { lazy, inject, module } = container.spelling;
    // A wrapper delays a class. Any other token is better off in a file that is outside the cycle.
    const isDirect = !point || point.annotations.every((each) => each.isDirect);
    const isPlain = !point?.request.many && (role !== 'token' || point!.request.by === 'token');
    if (!lazy || role === 'listed' || declared.kind !== 'class' || name !== read.expr || !isDirect || !isPlain)
      return { kind: 'move' };
    const wrapped = lazy.wrap(quote(read.file, name));
    const type = this.readsIn(read.file).find((each) => point && each.point === point && each.role === 'type');
    const { recordsTypes } = this.current().runsOf(this.compilersOf(read.file)[0]).emittedOf(read.file);
    return {
      kind: 'lazy',
      wrapped,
      decorator: role === 'type' ? `@${inject}(${wrapped})` : undefined,
      names: [...(role === 'type' ? [inject] : []), ...(lazy.name ? [lazy.name] : [])],
      module,
      hidesType: outcome === 'throws' && recordsTypes && type?.route.declared === declared,
    };
  }

  private worksDirectly(read: Read): boolean {
    const { file, route } = read;
    const { runsOf, faultsAmong } = this.current();
    const source = route.declared.file;
    const loops = this.compilersOf(file).map((id) => runsOf(id).loops.around(file));
    if (loops.every((loop) => !loop.has(source))) return true;
    if (source === file || faultsAmong(loops[0]) > MAX_TRIALS) return false;
    const { runsWith, broken } = this.tryImport({ file, source, start: route.hops[0].via.start - 1 });
    const direct = { ...read, route: { ...route, hops: route.hops.slice(0, 1) } };
    return !this.faultAt(direct, runsWith) && broken.next().done === true;
  }

  private tryImport(added: NewImport): { runsWith: (compiler: string) => Runs; broken: Generator<UndefinedToken> } {
    const runsWith = cached((compiler: string) => new Runs(this.model, compiler, added));
    return { runsWith, broken: this.newFaults(added, runsWith) };
  }

  private *newFaults({ file, source }: NewImport, runsWith: (compiler: string) => Runs): Generator<UndefinedToken> {
    for (const each of reachable([source], runsWith(this.compilersOf(file)[0]).importsOf))
      yield* this.find(each, runsWith).filter(({ read }) => !this.in(each).some((old) => old.read === read));
  }

  private compilersOf(file: FileFacts): string[] {
    return [...new Set(this.model.project.config.toolchains.forFile(file.path).own.compilers.map(({ id }) => id))];
  }

  private find(file: FileFacts, runsOf: (compiler: string) => Runs): UndefinedToken[] {
    if (this.model.isTest(file)) return [];
    const faults = this.readsIn(file).flatMap((read) => this.faultAt(read, runsOf) ?? []);
    // `@Inject(Orders) orders: Orders` is one fault.
    const atTokens = new Set(faults.map(({ read }) => read.role === 'token' && read.point));
    return faults.filter(({ read }) => read.role !== 'type' || !atTokens.has(read.point));
  }

  /** Only what fails under each compiler of the build. */
  private faultAt(read: Read, runsOf: (compiler: string) => Runs): UndefinedToken | undefined {
    const faults = this.compilersOf(read.file).map((id) => this.faultUnder(read, runsOf(id)));
    return faults.every(Boolean) ? faults[0] : undefined;
  }

  private faultUnder(read: Read, runs: Runs): UndefinedToken | undefined {
    const { file, route, offset, role, ifUndefined } = read;
    const { hops, declared } = route;
    const { recordsTypes, inlinesEnums, steps } = runs.emittedOf(file);
    if ((role === 'type' && !recordsTypes) || (declared.isConstEnum && inlinesEnums)) return undefined;
    const faultOf = (
      outcomes: (Outcome | undefined)[],
      chain: FileFacts[],
      files?: () => Set<FileFacts>,
    ): UndefinedToken | undefined => {
      if (outcomes.includes(undefined)) return undefined;
      if (ifUndefined === 'throws' || !outcomes.includes('undefined')) return { read, outcome: 'throws', chain };
      return ifUndefined === 'misinjects' && this.isUsed(read, files?.())
        ? { read, outcome: 'undefined', chain }
        : undefined;
    };
    if (hops.length === 0)
      return declared.start > offset ? faultOf([runs.alone(file).read(file, offset, route)], [file]) : undefined;
    // A file that does not lead back here has finished loading.
    const source = steps.find(({ start }) => start === hops[0].via.start)?.source;
    if (!source || !runs.loops.areJoined(file, source)) return undefined;
    return firstOf(runs.through(file), ({ entry, timelines }) => {
      if (timelines.some((timeline) => !timeline().read(file, offset, route))) return undefined;
      const outcomes = timelines.map((timeline) => timeline().read(file, offset, route));
      return faultOf(outcomes, timelines[0]().chainTo(file), entry && (() => runs.filesOf(entry)));
    });
  }

  /** A program may load a class, as through a barrel, and never give it to its container. */
  private isUsed(read: Read, files: Set<FileFacts> | undefined): boolean {
    const isMentioned = (binding: Binding | undefined): boolean =>
      !files || this.current().usedAmong(files).has(binding);
    if (!read.point) return isMentioned(read.owner);
    const graph = this.model.get(Graph);
    return consumersOf(this.model, read).some((wired) => {
      const builders = graph.buildersOf(wired);
      const listed = builders.filter(({ isDeclared }) => !isDeclared);
      if (listed.length > 0) return listed.some(({ origin }) => !files || files.has(origin));
      if (read.container.registering.modules || graph.resolver.unseen.isMadeByHand(wired)) return false;
      return isMentioned(wired.file.bindings.get(wired.name));
    });
  }
}
