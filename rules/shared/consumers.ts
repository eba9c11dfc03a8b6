// The classes that a container builds, and where a fault in one of their dependencies is reported.
import path from 'node:path';
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import { append } from '../../wiring/util/collections';
import type { Container } from '../../wiring/containers/description';
import { Graph, type Injection } from '../../wiring/graph/graph';
import type { Registration } from '../../wiring/graph/registrations';
import { Startups } from '../../wiring/graph/startups';
import type { Token } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import { type Range, contains, positionsIn } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import { at } from '../rule';
import type { Expr } from '../../wiring/syntax/facts';
import { quote } from '../../wiring/syntax/source-text';

export interface Dependency extends Injection {
  consumer: WiredClass;
  container: Container;
}

/** Every dependency of the file's built classes, inherited ones too. */
export function dependenciesIn(model: Model, file: FileFacts): Dependency[] {
  return file.classes.flatMap((facts) => dependenciesOf(model, model.classOf(facts)));
}

/** Each injection point that the file declares, with the classes that get it: its own, or subclasses. */
export function pointsIn(model: Model, file: FileFacts): Map<InjectionPoint, Dependency[]> {
  const points = new Map<InjectionPoint, Dependency[]>();
  for (const owner of file.classes.map(model.classOf)) {
    if (!owner.parameters?.length && owner.members.length === 0) continue;
    const isBuilt = model.get(Graph).isBuilt(owner);
    const heirs = owner.container && !isBuilt ? model.hierarchy.descendants(owner) : [];
    const builders = isBuilt ? [owner] : heirs.filter((heir) => !model.isTest(heir.file));
    for (const dependency of builders.flatMap((wired) => dependenciesOf(model, wired)))
      if (dependency.point.owner === owner) append(points, dependency.point, dependency);
  }
  return points;
}

function dependenciesOf(model: Model, consumer: WiredClass): Dependency[] {
  const graph = model.get(Graph);
  const container = graph.containerOf(consumer);
  if (!container || !graph.isBuilt(consumer)) return [];
  return graph.injectionsOf(consumer).map(({ point, request }) => ({ point, request, consumer, container }));
}

/** A class that is only marked is not built where modules must list it, and may not be where `new` makes it. */
export function isSurelyBuilt(model: Model, consumer: WiredClass): boolean {
  const graph = model.get(Graph);
  const { unseen } = graph.resolver;
  if (graph.buildersOf(consumer).some(({ isDeclared }) => !isDeclared)) return true;
  // With no application in sight, or in a library, the module that lists it may be elsewhere.
  const isLeftOut =
    graph.containerOf(consumer)?.registering.modules !== undefined &&
    graph.buildersOf(consumer).length === 0 &&
    model.get(Startups).areKnown() &&
    !unseen.isInLibrary(consumer.file);
  return !isLeftOut && !unseen.isMadeByHand(consumer);
}

/** A class that only its decorator registers may exist for subclasses, which pass their own arguments. */
export function isOnlyABase(model: Model, wired: WiredClass): boolean {
  const isListed = model
    .get(Graph)
    .buildersOf(wired)
    .some(({ isDeclared }) => !isDeclared);
  return !isListed && model.hierarchy.childrenOf(wired).some((child) => child.parameters && !model.isTest(child.file));
}

/** The point itself, or the name of the class that inherits it. */
export function placeOf({ consumer, point }: Dependency): Range {
  return at(point.owner === consumer ? point.nameRange : consumer.facts.nameRange);
}

/** The token as the point spells it. */
export function spell({ point, request }: Injection): string {
  const { tokenExpr, owner } = point;
  const isName = tokenExpr?.kind === 'name' || tokenExpr?.kind === 'member';
  return isName && !owner.isLibrary ? quote(owner.file, tokenExpr) : nameOf(request.token!);
}

/** The decorator that names a point's token, as its author wrote it, although a library's is read from compiled code. */
export function spellDecorator({ annotations, otherDecorators, request }: InjectionPoint): string | undefined {
  const written = annotations[0]?.written ?? otherDecorators.at(0);
  if (!written || written.start < written.value.start) return written && quote(written.file, written);
  const name = annotations[0]?.name ?? ('name' in written.value ? written.value.name : '');
  return name ? `@${name}(${request.token && annotations.length > 0 ? nameOf(request.token) : '...'})` : undefined;
}

export function nameOf({ kind, label, site }: Token): string {
  if (kind === 'string') return `'${label}'`;
  for (const { name, init } of site?.file.bindings.values() ?? []) {
    const keys = keysTo(site!, init);
    if (keys) return [name, ...keys].join('.');
  }
  return site?.holder?.name ?? (kind === 'symbol' ? `Symbol('${label}')` : label);
}

/** `['Db', 'Pool']` for the symbol in `{ Db: { Pool: Symbol() } }`. */
function keysTo(site: Expr, table: Expr | undefined): string[] | undefined {
  const entry = table?.kind === 'object' && table.entries.find(({ range }) => contains(range, site.start));
  if (!entry || entry.key?.kind !== 'literal') return undefined;
  const inner = entry.value.start === site.start ? [] : keysTo(site, entry.value);
  return inner && [String(entry.key.value), ...inner];
}

/** What a registration gives, and where it is written. */
export function describe({ target, kind, file, start }: Registration): string {
  const what = target?.name ?? (kind === 'alias' ? 'an alias' : `a ${kind}`);
  return `${what} (${path.basename(file.path)}:${positionsIn(file.text)(start).line})`;
}
