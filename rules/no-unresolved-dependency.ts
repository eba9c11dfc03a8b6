import { onlyBelowRoot } from '../wiring/analysis/root-injector';
import type { WiredClass } from '../wiring/model/classes';
import { Graph } from '../wiring/graph/graph';
import { matches, misspeltQualifier } from '../wiring/graph/qualifiers';
import type { Registration } from '../wiring/graph/registrations';
import { type Token, tokenOf } from '../wiring/link/tokens';
import type { Value } from '../wiring/link/values';
import type { Model } from '../wiring/model/model';
import type { Range } from '../wiring/source/text';
import { firstOf } from '../wiring/util/collections';
import type { Expr, FileFacts } from '../wiring/syntax/facts';
import { namesMember } from '../wiring/syntax/occurrences';
import { type Finding, type Suggestion, at, defineRule } from './rule';
import { spellingAtHand } from './shared/abstractions';
import {
  type Dependency,
  dependenciesIn,
  isOnlyABase,
  isSurelyBuilt,
  nameOf,
  placeOf,
  pointsIn,
  spell,
} from './shared/consumers';
import { stringLike } from './shared/source';
import { type Gap, explain, explainLack, explainUnloaded } from './unresolved/explain';
import { checkFactories } from './unresolved/factories';
import { checkLookups } from './unresolved/lookups';
import { type Id, messages } from './unresolved/messages';
import { checkTestingModules } from './unresolved/testing-modules';

export const noUnresolvedDependency = defineRule({
  name: 'no-unresolved-dependency',
  description: 'Disallow a dependency that nothing provides, or that its module cannot see',
  type: 'problem',
  recommended: 'error',
  wiring: 'error',
  hasSuggestions: true,
  messages,
  *check(model, file) {
    if (model.isTest(file)) return yield* checkTestingModules(model, file);
    // A token that is provided nowhere is a fault of the point that asks, whichever subclasses inherit it.
    for (const [point, dependencies] of pointsIn(model, file)) {
      const own = dependencies.filter((each) => each.consumer === point.owner || isProvidedNowhere(model, each));
      for (const dependency of own) {
        const finding = checkDependency(model, dependency, at(point.nameRange));
        if (!finding) continue;
        yield finding;
        break;
      }
    }
    for (const dependency of dependenciesIn(model, file)) {
      const { owner } = dependency.point;
      if (owner === dependency.consumer || (!owner.isLibrary && isProvidedNowhere(model, dependency))) continue;
      const finding = checkDependency(model, dependency, placeOf(dependency));
      if (finding) yield finding;
    }
    yield* checkFactories(model, file);
    yield* checkLookups(model, file);
  },
});

function isProvidedNowhere(model: Model, { container, consumer, request: { token } }: Dependency): boolean {
  return (
    token !== undefined && model.get(Graph).resolver.offered({ container, file: consumer.file }, token).length === 0
  );
}

/** Each subclass has a constructor of its own, and nothing but `extends` names the class. */
function isOnlyCalledBySuper(model: Model, wired: WiredClass): boolean {
  const isUsedIn = (file: FileFacts): boolean =>
    namesMember(file, wired.name) ||
    file.references.some(
      ({ name, start }) => name === wired.name && !file.classes.some(({ base }) => base?.start === start),
    );
  return (
    isOnlyABase(model, wired) &&
    model.hierarchy.childrenOf(wired).every(({ parameters }) => parameters) &&
    !model.project.allFacts().some((file) => !model.isTest(file) && isUsedIn(file))
  );
}

function checkDependency(model: Model, dependency: Dependency, place: Range): Finding<Id> | undefined {
  const { consumer, container, request, point } = dependency;
  const { registering } = container;
  const asked = request.by === 'opaque' ? undefined : request.token;
  const token = (request.by === 'name' ? unprovidedClass(model, dependency) : request.computed) ?? asked;
  if (!token || request.optional || (request.many && registering.allowsNone)) return undefined;
  if (registering.whenMissing === 'never-throws' && (point.parameter?.initializer || point.parameter?.isOptional))
    return undefined;
  // A decorator that we cannot read may make it optional, or qualify it.
  if (point.otherDecorators.length > 0) return undefined;
  const graph = model.get(Graph);
  // A class that is registered nowhere may be dead, or built in a container that we do not see.
  if (graph.buildersOf(consumer).length === 0 && !registering.buildsUnregistered) return undefined;
  const owner = request.elsewhere ? undefined : onlyBelowRoot(model, consumer, token);
  if (owner) {
    const data = { owner, token: spell(dependency), consumer: consumer.name, container: container.label };
    return { ...place, messageId: 'belowRoot', data };
  }
  const { status, injector, registrations } = graph.resolve(consumer, token, request);
  const outcome =
    registering.whenMissing === 'never-throws'
      ? `${consumer.name} gets undefined`
      : `${container.label} throws when ${request.deferred ? `${consumer.name} uses it` : `it builds ${consumer.name}`}`;
  if (status === 'found') {
    if (request.name ?? request.tags) return fallback(model, dependency, registrations, place);
    const data = { token: nameOf(token), outcome };
    const lack = registering.modules
      ? firstOf(graph.buildersOf(consumer), (each) => explainLack(model, each, token, data))
      : explainUnloaded(model, { container, file: consumer.file, token, data }, registrations);
    return lack && { ...place, ...lack };
  }
  if (status !== 'missing' || !isSurelyBuilt(model, consumer)) return undefined;
  if (point.parameter && isOnlyCalledBySuper(model, consumer)) return undefined;

  const gap = {
    container,
    file: consumer.file,
    injector: injector!,
    token,
    data: { token: token === request.token ? spell(dependency) : nameOf(token), outcome },
  };
  const offered = graph.resolver.offered(gap, token);
  if (offered.length > 0 && offered.every(({ when }) => matches(model, when, request) === false))
    return { ...place, ...unmatched(model, dependency, gap, offered) };
  const message = explain(model, gap);
  const meant = message.messageId === 'nearMiss' ? graph.resolver.unseen.nearMiss(container, token) : undefined;
  return { ...place, ...message, suggestions: meant && replacement(model, dependency, place, point.tokenExpr, meant) };
}

/** A member is injected by its name where its class is not provided. If the name is not either, the class was meant. */
function unprovidedClass(model: Model, dependency: Dependency): Token | undefined {
  const { point, container } = dependency;
  if (!isProvidedNowhere(model, dependency) || container.registering.frameworkStrings?.test(point.name))
    return undefined;
  const type = model.types.runtimeType(point.type, true);
  return type.kind === 'class' ? type.token : undefined;
}

function namesOf(model: Model, registrations: Registration[]): Token[] {
  return registrations.flatMap(({ when }) => (when?.kind === 'named' && tokenOf(model.values, when.name)) || []);
}

function unmatched(
  model: Model,
  dependency: Dependency,
  { data }: Gap,
  offered: Registration[],
): Omit<Finding<Id>, keyof Range> {
  const { request } = dependency;
  const name = tokenOf(model.values, request.name);
  const asked = name
    ? `the name ${nameOf(name)}`
    : request.name || request.tags
      ? 'this qualifier'
      : 'a request with no qualifier';
  const { meant, written } = misspeltQualifier(request, offered) ?? {};
  const names = [...new Set(namesOf(model, offered).map(nameOf))];
  const choices =
    names.length > 0
      ? `Its names are ${names.slice(0, 5).join(', ')}${names.length > 5 ? ', ...' : ''}.`
      : 'Give a tag that one of them has.';
  return {
    messageId: 'noMatch',
    data: { ...data, asked, hint: meant ? `Did you mean ${nameOf(meant)}?` : choices },
    suggestions: meant && replacement(model, dependency, placeOf(dependency), writtenAs(dependency, written), meant),
  };
}

/** A mistyped name or tag that a plain registration answers. */
function fallback(model: Model, dependency: Dependency, given: Registration[], place: Range): Finding<Id> | undefined {
  const { container, consumer, request } = dependency;
  if (given.some(({ when }) => when)) return undefined;
  const offered = model.get(Graph).resolver.offered({ container, file: consumer.file }, request.token!);
  const { meant, written } = misspeltQualifier(request, offered) ?? {};
  if (!meant) return undefined;
  const name = nameOf(tokenOf(model.values, written)!);
  return {
    ...place,
    messageId: 'fallsBack',
    data: { token: spell(dependency), name, consumer: consumer.name, meant: nameOf(meant) },
    suggestions: replacement(model, dependency, place, writtenAs(dependency, written), meant),
  };
}

function writtenAs({ point }: Dependency, qualifier: Value | undefined): Expr | undefined {
  const args = point.annotations.flatMap(({ written: { value } }) => (value.kind === 'call' ? value.args : []));
  return args.find((arg) => arg === qualifier);
}

/** Only a string that is written at the point is replaced: a constant is mended where it is declared. */
function replacement(
  model: Model,
  { point }: Dependency,
  place: Range,
  written: Expr | undefined,
  meant: Token,
): Suggestion<Id>[] {
  const { file, facts } = point.owner;
  if (written?.kind !== 'literal' || place.start !== point.nameRange.start) return [];
  const text = spellingAtHand(model, file, facts.start, meant) ?? stringLike(file, written, meant.label);
  return [{ messageId: 'replace', data: { meant: text }, edits: [{ ...at(written), text }] }];
}
