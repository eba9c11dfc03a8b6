import { type InjectionPoint, isEffective } from '../wiring/model/classes';
import { Graph } from '../wiring/graph/graph';
import type { Token } from '../wiring/link/tokens';
import { type RuntimeType, classOf, rootBinding, soleType } from '../wiring/link/types';
import type { Model } from '../wiring/model/model';
import type { TextEdit } from '../wiring/source/text';
import type { FileFacts, TypeFacts } from '../wiring/syntax/facts';
import { quote } from '../wiring/syntax/source-text';
import { Built } from './ineffective/built';
import { type Finding, type Suggestion, at, defineRule } from './rule';
import { spellingAtHand, tokensForInterface } from './shared/abstractions';
import {
  type Dependency,
  dependenciesIn,
  describe,
  isOnlyABase,
  isSurelyBuilt,
  placeOf,
  pointsIn,
  spell,
} from './shared/consumers';
import { containerName, insertAt, removeTypeKeyword } from './shared/source';

const messages = {
  erased:
    '`{{name}}` has {{what}}, which is erased at run time, so {{container}} cannot tell what to inject and {{outcome}}. Name a token with @{{inject}}({{token}}).',
  typeOnlyImport:
    '`{{type}}` is imported as a type only, so the class is erased at run time and {{container}} cannot inject `{{name}}`. Import it as a value.',
  typeOnlyUnknown:
    '`{{type}}` is imported as a type only, so it is erased at run time and {{container}} cannot inject `{{name}}`. If it is a class, import it as a value. Otherwise name a token with @{{inject}}(...).',
  ambiguous:
    '{{token}} has several registrations that match, {{rivals}}, so {{container}} throws when it builds {{consumer}}. {{advice}}.',
  shadowed:
    '{{token}} has several registrations that match, {{rivals}}, so {{consumer}} silently gets one of them, by their order. {{advice}}.',
  addToken: 'Inject it by `{{token}}`.',
  importValue: 'Import `{{type}}` as a value.',
};

type Id = keyof typeof messages;
type Erased = Extract<RuntimeType, { kind: 'erased' }>['what'];

export const requireQualifier = defineRule({
  name: 'require-qualifier',
  description: 'Require a token where the type is erased, and a qualifier where several registrations match',
  type: 'problem',
  recommended: 'error',
  wiring: 'error',
  hasSuggestions: true,
  messages,
  *check(model, file) {
    for (const [point, dependencies] of new Map([...builtByConvention(model, file), ...pointsIn(model, file)])) {
      const byType = dependencies.filter(({ request }) => request.by === 'type');
      const what = byType.length > 0 ? erasure(model, byType[0]) : undefined;
      const harmed =
        what &&
        byType.find(
          (each) =>
            isHarmed(model, each, what) &&
            isSurelyBuilt(model, each.consumer) &&
            !isOnlyABase(model, each.consumer) &&
            !model.get(Built).anyDecoratedByHand([point.owner]),
        );
      if (harmed)
        yield what === 'type-only import' || isUnknownTypeImport(model, point)
          ? typeOnly(model, harmed)
          : erased(model, harmed, what);
    }
    for (const dependency of dependenciesIn(model, file)) yield* rivals(model, dependency);
  },
});

/** Where booters bind whole folders, a class with no marker and no registration is built too. */
function* builtByConvention(model: Model, file: FileFacts): Iterable<[InjectionPoint, Dependency[]]> {
  for (const consumer of file.classes.map(model.classOf)) {
    const { container, parameters = [], members, facts } = consumer;
    if (container?.registering.registersUnseen !== 'classes' || facts.isAbstract || model.isTest(file)) continue;
    if (model.hierarchy.childrenOf(consumer).length > 0) continue;
    for (const point of [...parameters, ...members])
      if (point.injected && isEffective(point)) yield [point, [{ point, request: point.request, consumer, container }]];
  }
}

function erasure(model: Model, { point, container }: Dependency): Erased | undefined {
  const { strictNullChecks } = model.project.config.tsconfigs.forFile(point.owner.file.path);
  const type = model.types.runtimeType(point.type, strictNullChecks && !container.registering.readsNullable);
  if (isUnknownTypeImport(model, point)) return 'type';
  // With no annotation, the compiler may record the type of the default.
  return type.kind === 'erased' && (point.type || !point.parameter?.initializer) ? type.what : undefined;
}

/** Whatever a package that is not installed means by a name, `import type` leaves nothing of it. */
function isUnknownTypeImport({ types }: Model, { type }: InjectionPoint): boolean {
  const named = soleType(type);
  if (named?.kind !== 'reference' || !rootBinding(named.name)?.imported?.typeOnly) return false;
  return types.runtimeReference(named.name).kind === 'unknown';
}

/** A parameter that gets nothing, and is written to do without, is an ordinary optional argument. */
function isHarmed(model: Model, { point, request, container, consumer }: Dependency, what: Erased): boolean {
  const { parameter, owner, injected } = point;
  const outcome = container.registering.whenErased?.(what);
  if (parameter?.isRest) return false;
  // `options: Options = {}` is written for `new`, and `service: S` for a subclass. Only a module's list says otherwise.
  const isForOthers =
    !injected && (parameter?.initializer !== undefined || parameter?.isOptional || what === 'type parameter');
  if (isForOthers && model.get(Graph).buildersOf(consumer).length === 0 && container.registering.modules) return false;
  if (request.optional) return hasClass(model, point.type) || providedTokens(model, { point, consumer }).length > 0;
  if (injected || !parameter) return true;
  if (outcome === 'undefined') return !parameter.initializer && !parameter.isOptional;
  const rest = owner.parameters!.slice(owner.parameters!.indexOf(point));
  return outcome !== 'trailing-default' || !parameter.initializer || rest.some((each) => each.injected);
}

/** Whether the type names a service, as `Mailer | undefined` does. */
function hasClass(model: Model, type: TypeFacts | undefined): boolean {
  const named = soleType(type);
  const facts = named?.kind === 'reference' ? classOf(model.symbols.of(named.name)) : undefined;
  return facts !== undefined && model.get(Graph).buildersOf(model.classOf(facts)).length > 0;
}

function providedTokens(model: Model, { point, consumer }: Pick<Dependency, 'point' | 'consumer'>): Token[] {
  const declared = model.symbols.ofType(soleType(point.type));
  return declared?.declaredType && declared.kind !== 'class' ? tokensForInterface(model, consumer, declared) : [];
}

function erased(model: Model, dependency: Dependency, what: Erased): Finding<Id> {
  const { point, container, request } = dependency;
  const { file, facts } = point.owner;
  const named = soleType(point.type);
  const isClass = named?.kind === 'reference' && classOf(model.symbols.of(named.name)) !== undefined;
  const tokens = isClass
    ? [container.spelling.classArgument(quote(file, named.name))]
    : providedTokens(model, dependency).flatMap((token) => spellingAtHand(model, file, facts.start, token) ?? []);
  const outcome = container.registering.whenErased?.(what);
  const isSilent = request.optional || (!point.injected && outcome === 'undefined');
  const failure = outcome === 'autobound' ? 'would fail or, with auto-binding, pass an empty value' : 'would fail';
  const kind = what === 'interface' || what === 'array' ? `an ${what}` : `a ${what}`;
  const data = {
    name: point.name || quote(file, point.nameRange),
    what: point.type
      ? `the type \`${quote(file, point.type)}\`${what === 'type' ? '' : `, ${kind}`}`
      : 'the implicit type `any`',
    container: container.label,
    outcome: isSilent ? 'would silently pass nothing' : failure,
    inject: container.spelling.inject,
    token: tokens.length === 1 ? tokens[0] : '...',
  };
  const suggestions = tokens.flatMap((token): Suggestion<Id>[] => {
    const edits = addToken(model, dependency, token);
    return edits ? [{ messageId: 'addToken', data: { token }, edits }] : [];
  });
  return { ...at(point.nameRange), messageId: 'erased', data, suggestions };
}

function addToken(model: Model, { point, container }: Dependency, token: string): TextEdit[] | undefined {
  const { inject } = container.spelling;
  if (point.injected) {
    const call = point.annotations.find(({ name, isDirect }) => name === inject && isDirect)?.written.value;
    return call?.kind === 'call' && call.args.length === 0 ? [insertAt(call.end - 1, token)] : undefined;
  }
  const name = containerName(model, point.owner.file, container, inject);
  return name && [...name.edits, insertAt(point.start, `@${name.code}(${token}) `)];
}

function typeOnly(model: Model, { point, container }: Dependency): Finding<Id> {
  const { file } = point.owner;
  const named = soleType(point.type) as TypeFacts & { kind: 'reference' };
  const binding = rootBinding(named.name)!;
  const { imported } = binding;
  const { from } = imported!;
  const data = { name: point.name, type: quote(file, named.name), container: container.label };
  if (isUnknownTypeImport(model, point))
    return {
      ...at(point.nameRange),
      messageId: 'typeOnlyUnknown',
      data: { ...data, inject: container.spelling.inject },
    };
  const isAlone = imported!.typeOnly && (!from.typeOnly || from.bindings.length === 1);
  const suggestions: Suggestion<Id>[] = isAlone
    ? [{ messageId: 'importValue', data, edits: [removeTypeKeyword(file, from.typeOnly ? from : imported!)] }]
    : [];
  return {
    ...at(point.nameRange),
    messageId: 'typeOnlyImport',
    data,
    suggestions,
    problem: { kind: 'type-only-import', binding },
  };
}

function* rivals(model: Model, dependency: Dependency): Iterable<Finding<Id>> {
  const { consumer, container, point, request } = dependency;
  const graph = model.get(Graph);
  const registrations =
    request.token && point.otherDecorators.length === 0 ? graph.rivalsFor(consumer, request.token, request) : [];
  if (registrations.length === 0 || !isSurelyBuilt(model, consumer)) return;
  // A base class that is built itself has the finding already.
  if (
    point.owner !== consumer &&
    graph.isBuilt(point.owner) &&
    graph.rivalsFor(point.owner, request.token!, request).length > 0
  )
    return;
  const { duplicates, advice } = container.registering;

  yield {
    ...placeOf(dependency),
    messageId: duplicates === 'fails' ? 'ambiguous' : 'shadowed',
    data: {
      token: spell(dependency),
      rivals: registrations.slice(0, 3).map(describe).join(' and '),
      container: container.label,
      consumer: consumer.name,
      advice: advice.chooseOne,
    },
  };
}
