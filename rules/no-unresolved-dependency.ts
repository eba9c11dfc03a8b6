import path from 'node:path';
import type { WiredClass } from '../wiring/model/classes';
import type { Container } from '../wiring/containers/description';
import { Graph } from '../wiring/graph/graph';
import type { Injector } from '../wiring/graph/injectors';
import { misspeltQualifier } from '../wiring/graph/qualifiers';
import { type Registration, Registrations } from '../wiring/graph/registrations';
import { type Token, tokenOf } from '../wiring/link/tokens';
import type { Value } from '../wiring/link/values';
import type { Model } from '../wiring/model/model';
import type { Range } from '../wiring/source/text';
import type { Expr, FileFacts } from '../wiring/syntax/facts';
import { namesMember } from '../wiring/syntax/occurrences';
import { type Finding, type Message, type Suggestion, at, defineRule } from './rule';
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

const messages = {
  notProvided: 'Nothing provides {{token}}, so {{outcome}}. {{advice}}.',
  nearMiss: 'Nothing provides {{token}}, so {{outcome}}. Did you mean {{meant}}?',
  namesake:
    'Nothing provides {{token}}, so {{outcome}}. The one that is provided is another of the same name, from {{file}}.',
  notExported:
    '{{provider}} provides {{token}} but does not export it, so {{outcome}}. Add it to the exports of {{provider}}.',
  notImported: '{{module}} cannot see {{token}}, so {{outcome}}. Add {{provider}} to the imports of {{module}}.',
  notShared:
    '{{module}} cannot see {{token}}, so {{outcome}}. Add it to the exports of {{provider}}, and {{provider}} to the imports of {{module}}.',
  unlisted:
    'No module lists the provider of {{token}} in {{file}}, so {{outcome}}. Add it to the providers of {{module}}.',
  otherContainer: '{{token}} is registered only in another container, so {{outcome}}. {{advice}} to this one too.',
  noMatch: 'No registration of {{token}} matches {{asked}}, so {{outcome}}. {{hint}}',
  fallsBack:
    'No registration of {{token}} is named or tagged {{name}}, so {{consumer}} silently gets the plain one. Did you mean {{meant}}?',
  replace: 'Use {{meant}}.',
};

type Id = keyof typeof messages;

/** A request that fails, whether a class or a factory makes it. */
interface Gap {
  container: Container;
  file: FileFacts;
  injector: Injector;
  token: Token;
  data: { token: string; outcome: string };
}

export const noUnresolvedDependency = defineRule({
  name: 'no-unresolved-dependency',
  description: 'Disallow a dependency that nothing provides, or that its module cannot see',
  type: 'problem',
  recommended: 'error',
  wiring: 'error',
  hasSuggestions: true,
  messages,
  *check(model, file) {
    if (model.isTest(file)) return;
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
  const token = request.by === 'name' ? (unprovidedClass(model, dependency) ?? request.token) : request.token;
  if (!token || request.by === 'opaque' || request.optional || (request.many && registering.allowsNone))
    return undefined;
  if (registering.whenMissing === 'never-throws' && (point.parameter?.initializer || point.parameter?.isOptional))
    return undefined;
  // A decorator that we cannot read may make it optional, or qualify it.
  if (point.otherDecorators.length > 0) return undefined;
  const graph = model.get(Graph);
  // A class that is registered nowhere may be dead, or built in a container that we do not see.
  if (graph.buildersOf(consumer).length === 0 && !registering.buildsUnregistered) return undefined;
  const { status, injector, registrations } = graph.resolve(consumer, token, request);
  if (status === 'found') return (request.name ?? request.tags) && fallback(model, dependency, registrations, place);
  if (status !== 'missing' || !isSurelyBuilt(model, consumer)) return undefined;
  if (point.parameter && isOnlyCalledBySuper(model, consumer)) return undefined;

  const outcome =
    registering.whenMissing === 'never-throws'
      ? `${consumer.name} gets undefined`
      : `${container.label} throws when ${request.deferred ? `${consumer.name} uses it` : `it builds ${consumer.name}`}`;
  const gap = {
    container,
    file: consumer.file,
    injector: injector!,
    token,
    data: { token: token === request.token ? spell(dependency) : token.label, outcome },
  };
  const offered = graph.resolver.offered(gap, token);
  if (offered.length > 0 && offered.every(({ when }) => graph.resolver.matches(when, request) === false))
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

function* checkFactories(model: Model, file: FileFacts): Iterable<Finding<Id>> {
  const reported = new Set<string>();
  for (const registration of model.get(Registrations).index().withDependencies.get(file) ?? []) {
    const { container, injector, kind, start } = registration;
    if (registration.isLoose || model.isTest(registration.origin)) continue;
    for (const token of registration.sureNeeds) {
      if (
        reported.has(`${start} ${token.key}`) ||
        model.get(Graph).resolver.resolve(registration, token, {}).status !== 'missing'
      )
        continue;
      reported.add(`${start} ${token.key}`);
      const outcome = `this ${kind} ${container.registering.whenMissing === 'never-throws' ? 'gets undefined' : 'cannot be resolved'}`;
      yield {
        ...at(registration),
        ...explain(model, { container, file, injector, token, data: { token: nameOf(token), outcome } }),
      };
    }
  }
}

function explain(model: Model, gap: Gap): Message<Id> {
  const { container, injector, token, data } = gap;
  const { resolver } = model.get(Graph);
  const { visibility } = resolver;
  const offered = resolver.offered(gap, token);
  const advice = container.registering.advice.register(
    data.token,
    token.class !== undefined && !token.class.isAbstract,
  );
  if (offered.length === 0) {
    const meant = resolver.unseen.nearMiss(container, token);
    if (meant?.label === token.label) return { messageId: 'namesake', data: { ...data, file: fileName(meant.file) } };
    if (meant) return { messageId: 'nearMiss', data: { ...data, meant: nameOf(meant) } };
    return { messageId: 'notProvided', data: { ...data, advice } };
  }
  if (injector.kind !== 'module') return { messageId: 'otherContainer', data: { ...data, advice } };

  const moduleName = (key: string): string => visibility.modules.get(key)!.facts.name;
  const module = moduleName(injector.key);
  const keys = offered.flatMap((each) => (each.injector.kind === 'module' ? [each.injector.key] : []));
  if (keys.length === 0) return { messageId: 'unlisted', data: { ...data, module, file: fileName(offered[0].file) } };
  const imported = keys.find((key) => visibility.receives(injector.key, key));
  const exporting = keys.find((key) => visibility.mayExport(key, token));
  const messageId = imported ? 'notExported' : exporting ? 'notImported' : 'notShared';
  return { messageId, data: { ...data, module, provider: moduleName(imported ?? exporting ?? keys[0]) } };
}

function fileName(file: FileFacts | undefined): string {
  return file ? path.basename(file.path) : 'elsewhere';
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
