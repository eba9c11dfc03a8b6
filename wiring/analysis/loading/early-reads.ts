// What each entry point and test reads before it is defined. New imports change the order in which a cycle of files loads.
import { Footprints } from '../footprints';
import { LoadOrder, decoratedTypes } from '../load-order';
import { Emit } from './emit';
import { type Read, readsIn } from './reads';
import { type Route, Routes } from './routes';
import { Runs } from './runs';
import { Timeline } from './timeline';
import { Registrations } from '../../graph/registrations';
import type { FileRange } from '../../graph/sites';
import type { WiredClass } from '../../model/classes';
import type { Model } from '../../model/model';
import { contains } from '../../source/text';
import type { Expr, FileFacts } from '../../syntax/facts';
import { FUNCTIONS, type Node, isType, treeOf } from '../../syntax/tree';
import { cached, firstOf, groupBy } from '../../util/collections';
import { ClassReferences } from '../class-references';

export interface EarlyRead {
  file: FileFacts;
  expr: Expr;
  name: string;
  entry: FileFacts;
  /** Set where the container's wiring reads it, and a forward reference may put that off. */
  wiring: Read | undefined;
}

export interface Loading {
  /** By entry point, file and name. */
  early: Map<string, EarlyRead>;
  /** For each entry point of the program: the files that act on shared state as they load, in that order. */
  actors: Map<string, { file: FileFacts; touches: string[] }[]>;
}

/**
 * How the programs and tests that load any of `changed` do so. `pathOf` gives a file the name that it is compared by.
 * The imports and other code in `without` count as deleted.
 */
export function loadingOf(
  model: Model,
  changed: FileFacts[],
  pathOf: (file: FileFacts) => string,
  without: FileRange[] = [],
): Loading {
  const deleted = groupBy(without, ({ file }) => file);
  const stays = (file: FileFacts, { start }: { start: number }): boolean =>
    !deleted.get(file)?.some((range) => contains(range, start));
  const loading: Loading = { early: new Map(), actors: new Map() };
  const runsOf = cached((compiler: string) => new Runs(model, compiler));
  const compilerOf = (file: FileFacts): string =>
    model.project.config.toolchains.forFile(file.path).own.compilers[0].id;
  const order = model.get(LoadOrder);
  const imported = new Set(
    model.project
      .allFacts()
      .filter((file) => !model.isTest(file))
      .flatMap(order.importsOf),
  );
  const readsOf = cached((runs: Runs) => cached((file: FileFacts) => readsInCycle(model, runs, file)));
  const touchesOf = cached((file: FileFacts) => touchedOnLoad(model, file));
  const listersOf = cached(({ facts: { binding } }: WiredClass) =>
    (binding ? model.get(ClassReferences).to(binding) : [])
      .filter((naming) => !naming.inType && isType(treeOf(naming.file).at(naming).parent, 'ArrayExpression'))
      .map(({ file }) => file),
  );
  for (const entry of model.project.allFacts().filter((file) => !imported.has(file))) {
    const runs = runsOf(compilerOf(entry));
    const timeline = new Timeline([entry], (file) => {
      const emitted = runs.emittedOf(file);
      return deleted.has(file) ? { ...emitted, steps: emitted.steps.filter((step) => stays(file, step)) } : emitted;
    });
    if (!changed.some((file) => timeline.has(file))) continue;
    const isTest = model.isTest(entry);
    if (!isTest)
      loading.actors.set(
        entry.path,
        timeline.finished
          .map((file) => ({ file, touches: touchesOf(file) }))
          .filter(({ touches }) => touches.length > 0),
      );
    for (const file of timeline.finished) {
      for (const { expr, route, offset, wiring, isUsedAtOnce } of readsOf(runs)(file)) {
        if (!stays(file, expr)) continue;
        const outcome = timeline.read(file, offset, route);
        if (!outcome) continue;
        const consumer = wiring?.point?.owner;
        // A test builds only the classes that it names, or that a module which it loads lists.
        const isBuilt = !isTest || !consumer || listersOf(consumer).some((each) => each !== file && timeline.has(each));
        const matters =
          outcome === 'throws' ||
          isUsedAtOnce ||
          (wiring
            ? wiring.ifUndefined !== 'harmless' && isBuilt
            : !isTest && expr.kind === 'name' && !('inType' in expr && expr.inType));
        const { name } = route.declared;
        if (matters)
          loading.early.set(`${entry.path} ${pathOf(file)} ${name} ${wiring?.role}`, {
            file,
            expr,
            name,
            entry,
            wiring,
          });
      }
    }
  }
  return loading;
}

interface LoadRead {
  expr: Expr;
  route: Route;
  offset: number;
  wiring: Read | undefined;
  /** It throws where it is `undefined`, as `Base` does in `extends Base`. */
  isUsedAtOnce: boolean;
}

/** The imported names that a file reads as it loads, from files that lead back to it. */
function readsInCycle(model: Model, runs: Runs, file: FileFacts): LoadRead[] {
  if (runs.loops.around(file).size === 1) return [];
  const wiring = readsIn(model, file);
  const recorded = runs.emittedOf(file).recordsTypes
    ? decoratedTypes(file).flatMap((type) => model.get(Emit).recordedName(file, type) ?? [])
    : [];
  const values = file.references.filter(({ binding, inType }) => binding?.imported && !inType) as unknown as Expr[];
  return [...values, ...recorded].flatMap((expr): LoadRead[] => {
    const route = model.get(Routes).of(expr);
    if (
      !route ||
      route.hops.length === 0 ||
      (!route.hops.some((hop) => hop.file !== file) && !runs.loops.areJoined(file, route.declared.file))
    )
      return [];
    if (
      route.declared.kind === 'type' ||
      (route.declared.kind === 'function' && route.hops.length === 1 && runs.emittedOf(file).format !== 'assigns')
    )
      return [];
    const isRecorded = recorded.includes(expr);
    if (isRecorded && route.declared.kind !== 'class') return [];
    const node = isRecorded ? undefined : treeOf(file).at(expr);
    if (node && !runsOnLoad(node)) return [];
    const isUsedAtOnce =
      isType(node?.parent, 'MemberExpression', 'ClassDeclaration', 'NewExpression', 'SpreadElement') ||
      (isType(node?.parent, 'CallExpression') && node.parent.callee === node);
    const offset =
      file.classes.find(
        ({ start, end, decorators }) => (decorators[0]?.start ?? start) <= expr.start && expr.start < end,
      )?.end ?? expr.start;
    return [{ expr, route, offset, isUsedAtOnce, wiring: wiring.find((each) => each.expr.start === expr.start) }];
  });
}

function runsOnLoad(start: Node): boolean {
  for (let node = start; node.parent; node = node.parent) {
    const { parent } = node;
    // A parameter's decorator runs with its class.
    if (isType(node, 'Decorator')) return true;
    if (isType(parent, ...FUNCTIONS, 'ExportSpecifier')) return false;
    if (isType(parent, 'PropertyDefinition') && !parent.static && parent.value === node) return false;
  }
  return true;
}

/** The shared state that a file's top-level code names, as `dotenv.config()` does, and the tokens that it registers. */
export function touchedOnLoad(model: Model, file: FileFacts): string[] {
  const calls = file.calls.filter(({ fn, statement, holder }) => !fn && statement && !holder);
  const targets = [...calls.map(({ callee }) => callee), ...file.writes.filter(({ fn }) => !fn)];
  const states = targets
    .flatMap((target) => [...model.get(Footprints).stateIn(file, target)])
    .filter((state) => calls.length > 0 || typeof state === 'string' || state.file !== file);
  // Whoever asks for the class itself imports it. Whoever asks for `@Service('mailer')` need not.
  const tokens = file.classes.flatMap((facts) =>
    model
      .get(Registrations)
      .ofClass(model.classOf(facts))
      .flatMap(({ isDeclared, token }) => (isDeclared && token && token.class !== facts ? token.key : [])),
  );
  const doesMore =
    calls.length > 0 || file.imports.some(({ form, specifier }) => form === 'bare' && specifier !== 'reflect-metadata');
  return [
    ...states.map((state) => (typeof state === 'string' ? state : `${state.file.path} ${state.name}`)),
    ...tokens,
    ...(doesMore ? [file.path] : []),
  ];
}

export function swappedActor(
  before: Loading,
  after: Loading,
  pathOf: (file: FileFacts) => string,
): FileFacts | undefined {
  return firstOf(before.actors, ([entry, actors]) => {
    const now = (after.actors.get(entry) ?? []).map(({ file }) => pathOf(file));
    const placeOf = ({ file }: { file: FileFacts }): number => now.indexOf(file.path);
    return actors.find(
      (actor, index) =>
        placeOf(actor) < 0 ||
        actors
          .slice(0, index)
          .some(
            (earlier) =>
              placeOf(earlier) > placeOf(actor) && earlier.touches.some((state) => actor.touches.includes(state)),
          ),
    )?.file;
  });
}
