// `check --explain`: all that the model knows about one class, as plain data.
import { Splits } from '../codemods/design/splits';
import { Tangles } from '../codemods/design/tangles';
import { Consumptions } from '../codemods/refactorings/extract-service/consumers';
import { findClass } from '../codemods/verdicts/class-names';
import type { Cut, Place, Proposal } from '../codemods/verdicts/results';
import { nameOf, spell } from '../rules/shared/consumers';
import { requestScopePath } from '../rules/shared/request-scope';
import { isClass } from '../wiring/graph/cycles';
import { Graph, type Injection } from '../wiring/graph/graph';
import { type Registration, Registrations } from '../wiring/graph/registrations';
import type { WiredClass } from '../wiring/model/classes';
import { positionsIn } from '../wiring/source/text';
import type { FileFacts } from '../wiring/syntax/facts';
import { quote } from '../wiring/syntax/source-text';
import { cached, firstOf } from '../wiring/util/collections';
import type { ExplainedConsumer, ExplainedDependency, ExplainedProvider, Explanation } from './explanation';
import { type Loaded, withRelativeFile } from './load';
import { refusingBadRequests } from './refusal';

export function explain(loaded: Loaded, name: string): Explanation {
  const { scope, model } = loaded;
  const wired = refusingBadRequests(scope, () => findClass(model, name, '--explain', scope.includes));
  const graph = model.get(Graph);
  const injections = graph.injectionsOf(wired);
  const registrations = model.get(Registrations).ofClass(wired);
  return {
    class: wired.name,
    ...placeOf(loaded, wired.file, wired.facts.nameRange),
    container: graph.containerOf(wired)?.label,
    registrations: providersOf(loaded, wired, registrations),
    dependencies: injections.map((each) => dependencyOf(loaded, wired, each)),
    consumers: consumersOf(loaded, wired),
    cycles: injections.flatMap((injection) => {
      const path = graph.cycles.through(wired, injection);
      const names = path?.map((node) => (isClass(node) ? node.name : node.token ? nameOf(node.token) : node.kind));
      return names ? [{ member: injection.point.name, path: names }] : [];
    }),
    // Last, since trying an extraction reads the classes anew.
    cuts: cutsOf(loaded, wired),
    ...model.get(Splits).tried(wired),
  };
}

function cutsOf({ scope, model }: Loaded, wired: WiredClass): Cut[] {
  const { cycles } = model.get(Graph);
  if (
    !model
      .get(Graph)
      .injectionsOf(wired)
      .some((each) => cycles.isInCycle(wired, each))
  )
    return [];
  const classes = [...cycles.around(wired)].filter(isClass);
  // One extraction may make several cuts.
  const refusalOf = cached((proposal: Proposal) => {
    const owner = [wired, ...classes].find(({ name }) => name === proposal.class)!;
    return model.get(Splits).refusalOf(owner, proposal);
  });
  return model
    .get(Tangles)
    .planAround(wired)
    .cuts.filter(({ consumer, dependency }) => consumer === wired.name || dependency === wired.name)
    .map((cut): Cut => {
      const refusal = cut.extraction && refusalOf(cut.extraction);
      const advice = `${cut.advice}, by hand. ${refusal?.replace(/\.$/, '')}`;
      return withRelativeFile(scope, refusal ? { ...cut, kind: 'redesign', extraction: undefined, advice } : cut);
    });
}

function placeOf({ scope }: Loaded, file: FileFacts, { start }: { start: number }): Place {
  return { file: scope.relative(file.path), line: positionsIn(file.text)(start).line };
}

function dependencyOf(loaded: Loaded, wired: WiredClass, injection: Injection): ExplainedDependency {
  const graph = loaded.model.get(Graph);
  const { point, request } = injection;
  const token = request.token ?? request.computed;
  const written = point.tokenExpr ?? (request.by === 'type' ? point.type : undefined);
  return {
    member: point.name,
    ...placeOf(loaded, point.owner.file, point.nameRange),
    token: request.token ? spell(injection) : token ? nameOf(token) : written && quote(point.owner.file, written),
    ...(request.optional && { optional: true }),
    ...(point.owner !== wired && { inheritedFrom: point.owner.name }),
    status: token ? graph.resolve(wired, token, request).status : 'unknown',
    providers: providersOf(loaded, wired, token ? graph.candidatesFor(wired, token, request) : []),
  };
}

function providersOf(loaded: Loaded, subject: WiredClass, registrations: Registration[]): ExplainedProvider[] {
  const { model } = loaded;
  const graph = model.get(Graph);
  const real = registrations.filter(({ origin }) => !model.isTest(origin) || model.isTest(subject.file));
  // `@Injectable()` beside a listing in a module says nothing more.
  const listed = real.filter(({ isDeclared }) => !isDeclared);
  const providers = (listed.length > 0 ? listed : real).map((each) => ({
    kind: each.kind,
    token: each.token && nameOf(each.token),
    class: each.target?.name,
    module: graph.resolver.visibility.modules.get(each.injector.key)?.facts.name,
    ...placeOf(loaded, each.file, each),
    scope: graph.scopeOf(each),
    scopeReason: scopeReason(loaded, each),
  }));
  // One `bind` in a function is a registration for each of that function's callers.
  return [...new Map(providers.map((each) => [JSON.stringify(each), each])).values()];
}

function scopeReason({ model }: Loaded, registration: Registration): string {
  const graph = model.get(Graph);
  const { kind, scope, statedScope, target, injector, container } = registration;
  const effective = graph.scopeOf(registration);
  if (effective === 'unknown') return 'the source does not show it';
  if (effective !== scope) {
    const needs =
      kind === 'class' && target
        ? graph.injectionsOf(target).flatMap(({ request }) => request.token ?? [])
        : registration.needs;
    const path = firstOf(needs, (token) => requestScopePath(model, registration, token));
    return path
      ? `it depends on ${path.join(' -> ')}, which lives for one request`
      : 'a dependency may live for one request';
  }
  if (kind === 'value') return 'it is one value';
  if (!statedScope) return injector.defaultScope ? "its container's default" : `the default of ${container.label}`;
  return kind === 'class' && target?.marking.scope === statedScope ? 'its decorator says so' : 'it is registered so';
}

function consumersOf(loaded: Loaded, wired: WiredClass): ExplainedConsumer[] {
  const { model } = loaded;
  const graph = model.get(Graph);
  const points = model
    .classes()
    .filter(({ file, isLibrary }) => !isLibrary && !model.isTest(file))
    .flatMap((consumer) =>
      graph.injectionsOf(consumer).flatMap(({ point, request }) => {
        const given = request.token ? graph.candidatesFor(consumer, request.token, request) : [];
        const gets =
          given.length > 0 ? given.some(({ target }) => target === wired) : request.token?.class === wired.facts;
        return gets ? [point] : [];
      }),
    );
  return [...new Set(points)].map((point) => ({
    class: point.owner.name,
    member: point.name,
    ...placeOf(loaded, point.owner.file, point.nameRange),
    uses: model.get(Consumptions).at(point).members,
  }));
}
