// The constructors, factories and setters that run when a dependency is resolved, as far as they touch anything shared.
import { type InjectionPoint, type WiredClass, isEffective } from '../model/classes';
import { components, groupBy } from '../util/collections';
import { Construction, type Trace } from './construction';
import type { Container } from '../containers/description';
import type { Request } from '../containers/requests';
import { Graph } from '../graph/graph';
import { type Registration, Registrations } from '../graph/registrations';
import type { Model } from '../model/model';
import type { Range } from '../source/text';
import type { FileFacts } from '../syntax/facts';
import { Reach } from './reach';
import { type Footprint, Footprints, actedOn, clash } from './footprints';

export interface Builder {
  id: string;
  /** Of what it builds or sets. */
  name: string;
  file: FileFacts;
  place: Range;
  /** What a constructor acts on, such as `console` or an injected `registry`. */
  subjects: string[];
  footprint: Footprint;
  /** Otherwise it only reads. */
  acts: boolean;
}

/** A builder that a dependency brings along. */
export interface Part {
  builder: Builder;
  /** No singleton lies on the way to it, so every request runs it again. */
  isRepeated: boolean;
}

function subjectsIn({ effects }: Trace): string[] {
  return [...new Set(effects.map(actedOn))];
}

export function areRivals(a: Builder, b: Builder): boolean {
  return a.subjects.some((subject) => b.subjects.includes(subject)) || clash(a.footprint, b.footprint);
}

/** A class that asks for all its ancestors' members gets those which its parent passes on before those further up. */
function baseFirst(chain: WiredClass[]): WiredClass[] {
  const asksForAll = ({ marking }: WiredClass): boolean => marking.inherits?.levels === 'all';
  if (!chain.some(asksForAll)) return chain.toReversed();
  const [early, late]: WiredClass[][] = [[], []];
  let run: WiredClass[] = [];
  for (const each of chain) {
    run.push(each);
    if (each.marking.inherits && each.marking.inherits.members !== false && each !== chain.at(-1)) continue;
    const cut = run.findLastIndex(asksForAll) + 1;
    early.push(...run.slice(cut).reverse());
    late.unshift(...run.slice(0, cut).reverse());
    run = [];
  }
  return [...early, ...late];
}

/** A class's injected members, in the order in which the container resolves them. */
export function memberOrder(model: Model, wired: WiredClass, container: Container): InjectionPoint[] {
  const shape = model.hierarchy.shapeOf(wired);
  const chain = model.hierarchy.lineage(wired);
  const inherited = new Set(
    chain.filter(({ members }, depth) => members.length > 0 && container.inheritsMembers?.(shape, depth) !== false),
  );
  const isSubclassFirst = container.resolvesMembers === 'subclass-first';
  const points = (isSubclassFirst ? chain : baseFirst(chain))
    .filter((each) => inherited.has(each))
    .flatMap(({ members }) => members)
    .filter((point) => !point.parameter && point.form !== 'function' && isEffective(point));
  if (container.redeclared === 'resolves-both') return points;
  // A member that is injected again keeps the first one's place.
  return [...groupBy(points, ({ name, member }) => (name.startsWith('#') ? member : name)).values()].map((same) =>
    isSubclassFirst ? same[0] : same.at(-1)!,
  );
}

export class Builders {
  /** In the order in which they run. */
  readonly behind: (point: InjectionPoint) => Part[];
  /** Those that act on anything. */
  readonly actorsBehind: (point: InjectionPoint) => Part[];
  /** The factories of a class's dependencies, then its constructor, for one build of it. */
  private readonly ofClass: (wired: WiredClass) => Part[];

  constructor(protected readonly model: Model) {
    const { memo } = model.project;
    const reach = model.get(Reach);
    this.ofClass = memo.perObject((wired: WiredClass) => [
      ...model
        .get(Graph)
        .injectionsOf(wired)
        .flatMap(({ request }) => this.factoriesFor(request)),
      ...this.constructorOf(wired),
    ]);
    const inOrder = memo.perObject((wired: WiredClass): WiredClass[] => {
      const graph = model.get(Graph);
      const container = graph.containerOf(wired);
      const parameters = graph.dependenciesOf(wired).filter(({ form }) => form === 'parameter');
      const points = [...parameters, ...(container ? memberOrder(model, wired, container) : [])];
      const injected = points.flatMap((point) => reach.ofDependency({ point, request: point.request }));
      return [...new Set([...injected, ...reach.successors(wired)])];
    });
    // The classes of a cycle all reach the same ones, so one search can answer for them all.
    const isQuiet = memo.perObject((loop: ReadonlySet<WiredClass>) =>
      [...components(loop, reach.successors).keys()].every((each) => this.ofClass(each).length === 0),
    );
    const behindCycle = (wired: WiredClass): Part[] => {
      if (isQuiet(reach.loops().around(wired))) return [];
      const isTransient = (each: WiredClass): boolean => !this.isSingleton(each);
      const repeated = components([wired].filter(isTransient), (each) => reach.successors(each).filter(isTransient));
      // The search finishes with a class after all that it depends on, as the container does.
      return [...components([wired], inOrder).keys()].flatMap((each) =>
        this.ofClass(each).map(({ builder, isRepeated }) => ({
          builder,
          isRepeated: isRepeated && repeated.has(each),
        })),
      );
    };
    const isInCycle = (wired: WiredClass): boolean => reach.loops().around(wired).size > 1;
    const behindClass = memo.derived<WiredClass, Part[]>(
      (wired) => (isInCycle(wired) ? [] : inOrder(wired).filter((each) => each !== wired)),
      (wired, needed) => (isInCycle(wired) ? behindCycle(wired) : this.joined(wired, needed)),
    );
    this.behind = memo.perObject((point: InjectionPoint) => [
      ...reach.ofDependency({ point, request: point.request }).flatMap(behindClass),
      ...this.factoriesFor(point.request),
    ]);
    this.actorsBehind = memo.perObject((point: InjectionPoint) =>
      this.behind(point).filter(({ builder }) => builder.acts),
    );
  }

  /** The class's own constructor, where that touches anything shared. */
  of(wired: WiredClass): Builder | undefined {
    return this.ofClass(wired).find(({ builder }) => builder.id === wired.id)?.builder;
  }

  /** An injected setter that acts on anything outside its object. */
  setterAt(wired: WiredClass, point: InjectionPoint): Builder | undefined {
    const { form, name, owner, member } = point;
    if (form !== 'setter') return undefined;
    const code = owner.facts.members.find((each) => each.kind === 'setter' && each.name === name) ?? member;
    const subjects = subjectsIn(this.model.get(Construction).traceCall(wired, code, true));
    const footprint: Footprint = { changes: new Set(), touches: new Set() };
    const builder = { id: `${owner.id}.${name}`, name, file: owner.file, place: code, subjects, footprint, acts: true };
    return subjects.length > 0 ? builder : undefined;
  }

  /** The parts of a class's dependencies, each once, and then its own. */
  private joined(wired: WiredClass, needed: (Part[] | undefined)[]): Part[] {
    const parts = new Map<Builder, Part>();
    for (const list of [...needed, this.ofClass(wired)])
      for (const part of list ?? []) if (!parts.get(part.builder)?.isRepeated) parts.set(part.builder, part);
    const all = [...parts.values()];
    return all.length > 0 && this.isSingleton(wired)
      ? all.map((part) => (part.isRepeated ? { ...part, isRepeated: false } : part))
      : all;
  }

  protected constructorOf(wired: WiredClass): Part[] {
    const { id, name, file, facts } = wired;
    const subjects = subjectsIn(this.model.get(Construction).sureTraceOf(wired));
    const footprint = this.model.get(Footprints).ofClass(wired);
    const acts = subjects.length > 0 || footprint.changes.size > 0;
    const builder = { id, name, file, place: facts.ctor ?? facts, subjects, footprint, acts };
    return builder.acts || footprint.touches.size > 0 ? [{ builder, isRepeated: true }] : [];
  }

  private factoriesFor(request: Request): Part[] {
    const used = this.model.get(Registrations).usedFor([request]);
    return [...used].reverse().flatMap((registration) => {
      const builder = this.factoryOf(registration);
      return builder ? [{ builder, isRepeated: registration.scope !== 'singleton' }] : [];
    });
  }

  private factoryOf(registration: Registration): Builder | undefined {
    const { kind, value, token, file, start, origin } = registration;
    if (kind !== 'factory' || value?.kind !== 'function' || this.model.isTest(origin)) return undefined;
    const footprint = this.model.get(Footprints).ofFactory(value.fn);
    if (footprint.touches.size === 0) return undefined;
    const id = `${file.path}@${start} ${token!.key}`;
    const acts = footprint.changes.size > 0;
    return { id, name: token!.label, file, place: registration, subjects: [], footprint, acts };
  }

  private isSingleton(wired: WiredClass): boolean {
    const registrations = this.model.get(Registrations).ofClass(wired);
    return registrations.length > 0 && registrations.every(({ scope }) => scope === 'singleton');
  }
}
