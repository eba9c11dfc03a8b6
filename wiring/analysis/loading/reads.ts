// The names that a file's wiring reads while the file loads. What stands in a function is read later, and is left out.
import type { Container } from '../../containers/description';
import type { Model } from '../../model/model';
import type { InjectionPoint, WiredClass } from '../../model/classes';
import { Graph } from '../../graph/graph';
import type { Binding, Expr, FileFacts } from '../../syntax/facts';
import { decoratorsAround, partsOf } from '../../syntax/ranges';
import { Emit } from './emit';
import { type Route, Routes } from './routes';

export interface Read {
  file: FileFacts;
  expr: Expr;
  route: Route;
  container: Container;
  /** `type`: the compiler records it. `module`: it is among a module's imports. `listed`: it is in any other list. */
  role: 'token' | 'type' | 'module' | 'listed';
  /** What it does to get `undefined` here. `harmless`: the container does not use it, or has another way. */
  ifUndefined: 'throws' | 'misinjects' | 'harmless';
  /** When it runs, as an offset in the file. */
  offset: number;
  /** The class or constant that it helps to describe. */
  owner: Binding | undefined;
  point?: InjectionPoint;
}

type Context = Pick<Read, 'container' | 'offset' | 'owner' | 'point'>;

/** The keys of a provider or of a module's options that hold tokens. */
const TOKEN_KEYS = /^(provide|token|useClass|useExisting|useToken|inject|deps|providers|controllers|exports)$/;

export function readsIn(model: Model, file: FileFacts): Read[] {
  const reads = new Map<Expr, Read>();
  const add = (expr: Expr, role: Read['role'], ifUndefined: Read['ifUndefined'], context: Context): void => {
    const route = model.get(Routes).of(expr);
    if (!route || route.declared.kind === 'type') return;
    // `TYPES.Db` throws where `TYPES` is undefined.
    reads.set(expr, { file, expr, route, role, ifUndefined: route.name === expr ? ifUndefined : 'throws', ...context });
  };

  const followed = new Set<Binding>();
  const walk = (expr: Expr, role: Read['role'] | undefined, context: Context): void => {
    if (expr.kind === 'array') for (const item of expr.items) walk(item, role, context);
    else if (expr.kind === 'spread') walk(expr.value, role && 'listed', context);
    else if (expr.kind === 'object') {
      const imports = context.container.registering.modules?.lists.imports;
      for (const { key, value } of expr.entries) {
        const name = key?.kind === 'literal' ? String(key.value) : '';
        walk(value, name === imports ? 'module' : TOKEN_KEYS.test(name) ? 'listed' : undefined, context);
      }
    } else if (expr.kind === 'call') {
      if (expr.callee.kind === 'member') add(expr.callee, 'listed', 'throws', context);
      for (const argument of expr.args) walk(argument, undefined, context);
    } else if (expr.kind === 'name' || expr.kind === 'member') {
      add(expr, role ?? 'listed', role ? 'misinjects' : 'harmless', context);
      // `const providers = [Orders]` reads its items where it is declared.
      const list = expr.kind === 'name' && expr.binding?.topLevel ? expr.binding : undefined;
      if (!role || list?.init?.kind !== 'array' || followed.has(list)) return;
      followed.add(list);
      walk(list.init, role, { ...context, offset: list.start });
    }
  };

  const addPoint = (point: InjectionPoint, context: Context): void => {
    const { container } = context;
    const fallback = container.whenTokenUndefined;
    const type = model.get(Emit).recordedName(file, point.type);
    const declared = type && model.get(Routes).of(type)?.declared;
    const direct = point.annotations.find(({ isDirect, args }) => isDirect && args.length > 0)?.written.value;
    const token = point.tokenExpr ?? (direct?.kind === 'call' ? direct.args[0] : undefined);
    if (token?.kind === 'name' || token?.kind === 'member') {
      const usesType =
        fallback === 'type' || (container.parameterDiffers.includes('undefined-token') && !point.parameter);
      const isOtherClass =
        type &&
        model.types.runtimeReference(type).kind !== 'erased' &&
        declared !== model.get(Routes).of(token)?.declared;
      add(token, 'token', fallback === 'name' || (usesType && isOtherClass) ? 'harmless' : 'misinjects', context);
    }
    const isRecorded = point.annotations.length > 0 || (point.form === 'parameter' && point.owner.decorated);
    if (declared?.kind === 'class' && isRecorded)
      add(type!, 'type', point.request.by === 'type' && fallback !== 'name' ? 'misinjects' : 'harmless', context);
  };

  for (const wired of file.classes.filter(({ fn }) => !fn).map(model.classOf)) {
    const container = wired.container;
    if (!container) continue;
    const context = { container, offset: wired.facts.end, owner: file.bindings.get(wired.name) };
    for (const { written, isDirect } of wired.marks)
      for (const argument of isDirect && written.value.kind === 'call' ? written.value.args : [])
        if (argument.kind === 'object') walk(argument, undefined, context);
    if (container.compilesInjections) continue;
    for (const point of [...(wired.parameters ?? []), ...wired.members])
      if (point.form !== 'function') addPoint(point, { ...context, point });
    for (const { value } of [wired.facts, ...wired.facts.members].flatMap(({ decorators }) => decorators))
      if (value.kind === 'call' && container.registering.modules?.enhancers.test(value.name))
        for (const argument of value.args) add(argument, 'listed', 'throws', context);
  }

  // `@Audited(Level.High) class Orders extends Base` throws if any of the three names is undefined.
  const addOperands = (expr: Expr, isOperand: boolean, context: Context): void => {
    if (reads.get(expr)?.ifUndefined === 'throws') return;
    if (expr.kind === 'name' || expr.kind === 'member') {
      if (isOperand && model.get(Routes).of(expr)?.name === expr) add(expr, 'listed', 'throws', context);
      else if (expr.kind === 'member') addOperands(expr.object, !expr.isOptional, context);
    } else if (expr.kind === 'call') {
      addOperands(expr.callee, true, context);
      for (const argument of expr.args) addOperands(argument, false, context);
    } else if (['array', 'object', 'spread'].includes(expr.kind))
      for (const part of partsOf(expr)) addOperands(part, false, context);
  };
  for (const facts of file.classes) {
    if (facts.fn || facts.isExpression || facts.isAmbient) continue;
    const decorators = [...facts.decorators, ...facts.members.flatMap(decoratorsAround)];
    const container = model.classOf(facts).container ?? model.containersInUse().at(0);
    if (!container) continue;
    const context = { container, offset: facts.end, owner: file.bindings.get(facts.name) };
    if (facts.base) addOperands(facts.base, true, context);
    if (!container.compilesInjections) for (const { value } of decorators) addOperands(value, true, context);
  }

  // `export const dbProvider = { provide: DB, useClass: Postgres }`, or a list of such.
  for (const owner of file.bindings.values()) {
    const { init, start } = owner;
    for (const item of owner.kind !== 'variable' || !init ? [] : init.kind === 'array' ? init.items : [init]) {
      const keys = item.kind === 'object' ? item.entries.map(({ key }) => key?.kind === 'literal' && key.value) : [];
      if (keys.length < 2) continue;
      const container = model
        .containersInUse()
        .find(({ registering: { objectKeys } }) => objectKeys && keys.includes(objectKeys.provider));
      if (container) walk(item, undefined, { container, offset: start, owner });
    }
  }
  return [...reads.values()];
}

/** The classes that the container builds with this point as it is written: its owner, or subclasses. */
export function consumersOf(model: Model, { point, role }: Read): WiredClass[] {
  const graph = model.get(Graph);
  const asks = (wired: WiredClass): boolean =>
    graph.injectionsOf(wired).some((each) => each.point === point && (role !== 'type' || each.request.by === 'type'));
  return [point!.owner, ...model.hierarchy.descendants(point!.owner)].filter(
    (wired) => !model.isTest(wired.file) && graph.isBuilt(wired) && asks(wired),
  );
}
