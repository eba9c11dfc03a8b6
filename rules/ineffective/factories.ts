// Factories whose list of tokens does not fit their parameters. The container passes the list by position.
import { FAMILIES, familyOfPackage } from '../../wiring/containers';
import { packageNameOf } from '../../wiring/config/packages';
import type { Container } from '../../wiring/containers/description';
import { tokenIn } from '../../wiring/graph/needs';
import { Registrations } from '../../wiring/graph/registrations';
import type { Token } from '../../wiring/link/tokens';
import { ownMember } from '../../wiring/link/types';
import type { FunctionValue, Value } from '../../wiring/link/values';
import type { Model } from '../../wiring/model/model';
import type { CallExpr, FileFacts, FunctionFacts, ObjectExpr, ParameterFacts } from '../../wiring/syntax/facts';
import { mayMention, quote } from '../../wiring/syntax/source-text';
import { treeOf, wrapped } from '../../wiring/syntax/tree';
import { at } from '../rule';
import { isTested } from '../shared/early-reads';
import type { Fault } from './messages';

const FACTORY = 'useFactory';

export function* factoryFaults(model: Model, file: FileFacts): Iterable<Fault> {
  if (!mayMention(file, FACTORY)) return;
  const providers = file.objects.map((object) => ({ object, container: providerContainer(model, object) }));
  const options = file.calls.flatMap((call) => asyncOptions(model, call));
  for (const { object, container } of [...providers, ...options]) {
    const fault = container && faultIn(model, container, object);
    if (fault) yield fault;
  }
}

function entryOf({ entries }: ObjectExpr, name: string): ObjectExpr['entries'][number] | undefined {
  return entries.find(({ key }) => key?.kind === 'literal' && key.value === name);
}

/** Other libraries write providers with the same keys, so it takes a sign that this one is the container's. */
function providerContainer(model: Model, object: ObjectExpr): Container | undefined {
  const { file } = object;
  const factory = entryOf(object, FACTORY)?.value;
  if (!factory) return undefined;
  const containers = FAMILIES.filter((family) => model.containersInUse().some(({ id }) => id === family.id))
    .map((family) => model.decorators.containerFor(family, file))
    .filter(({ registering: { objectKeys } }) => objectKeys?.needs && entryOf(object, objectKeys.provider));
  const imported = containers.filter(({ id }) =>
    file.imports.some(({ specifier }) => familyOfPackage(packageNameOf(specifier))?.id === id),
  );
  // An object that stands alone may get its list later: `{ ...provider, inject: [A] }`.
  const isItem = wrapped(treeOf(file).at(object)).parent?.type === 'ArrayExpression';
  if (imported.length === 1 && (isItem || entryOf(object, imported[0].registering.objectKeys!.needs!)))
    return imported[0];
  return containers.find((container) => {
    const provided = entryOf(object, container.registering.objectKeys!.provider)!.value;
    const token = tokenIn(model, container, model.values.value(provided));
    const { fn } = model.values.value(factory) as Partial<FunctionValue>;
    const hasList = entryOf(object, container.registering.objectKeys!.needs!) !== undefined;
    return (token ? model.get(Registrations).ofToken(token) : []).some(
      ({ container: { id }, isLoose, value, needs }) =>
        id === container.id &&
        !isLoose &&
        value?.kind === 'function' &&
        value.fn === fn &&
        (hasList || needs.length === 0),
    );
  });
}

/** `JwtModule.registerAsync({ useFactory, inject })`. The project's own modules may add to the list. */
function asyncOptions(model: Model, { name, callee, args }: CallExpr): { object: ObjectExpr; container?: Container }[] {
  const target = name.endsWith('Async') && args.length > 0 ? model.symbols.of(callee) : undefined;
  const container = target?.kind === 'external' ? model.decorators.containerOf(target) : undefined;
  return args
    .flatMap((arg) => (arg.kind === 'array' ? arg.items : [arg]))
    .flatMap((object) => (object.kind === 'object' && container?.registering.modules ? [{ object, container }] : []));
}

function faultIn(model: Model, container: Container, object: ObjectExpr): Fault | undefined {
  const key = container.registering.objectKeys!.needs!;
  const [factory, list] = [FACTORY, key].map((name) => entryOf(object, name));
  if (!factory || object.entries.some((entry) => entry.key?.kind !== 'literal')) return undefined;
  const called = model.values.value(factory.value);
  const items = list ? itemsOf(model, list.value) : [];
  if (called.kind !== 'function' || !called.fn.hasBody || !items) return undefined;
  const { fn } = called;
  const parameters = fn.parameters.filter(({ name, isRest }) => name !== 'this' && !isRest);
  const tokens = items.map((item) => tokenIn(model, container, item));
  const place = at(list?.range ?? factory.key!);
  const dataFor = ({ name, nameRange }: ParameterFacts): Fault['data'] => ({
    container: container.label,
    key,
    name: name || quote(fn.file, nameRange),
  });

  const unfilled = parameters.slice(items.length).find((parameter) => isNeeded(fn, parameter));
  if (unfilled && isCalledByHand(model, fn)) return undefined;
  if (unfilled) return { ...place, messageId: 'shortList', data: dataFor(unfilled) };
  const index = parameters.findIndex(
    (parameter, position) => getsAnother(model, parameters, tokens, position) && isNeeded(fn, parameter),
  );
  if (index < 0) return undefined;
  return { ...place, messageId: 'misfitList', data: { ...dataFor(parameters[index]), given: tokens[index]!.label } };
}

/** `redis.useFactory('cache')`: the parameters are for that caller. */
function isCalledByHand(model: Model, fn: FunctionFacts): boolean {
  const callsIt = ({ name, callee, args }: CallExpr): boolean =>
    name === FACTORY && args.length > 0 && (model.values.value(callee) as Partial<FunctionValue>).fn === fn;
  return model.project.allFacts().some((file) => !model.isTest(file) && file.calls.some(callsIt));
}

/** Undefined unless the list is an array literal, or a constant one, whose length is plain to see. */
function itemsOf(model: Model, list: ObjectExpr['entries'][number]['value']): Value[] | undefined {
  const binding = list.kind === 'name' ? list.binding : undefined;
  const array = binding?.kind === 'variable' && !binding.assigned && !binding.mutations ? binding.init : list;
  if (array?.kind !== 'array' || array.items.some(({ kind }) => kind === 'spread')) return undefined;
  return array.items.map((item) => model.values.value(item));
}

/** Whether the factory relies on a parameter: it is required, and used with no test of whether it is there. */
function isNeeded(fn: FunctionFacts, { name, nameRange, type, initializer, isOptional }: ParameterFacts): boolean {
  const admitsAbsence =
    type?.kind === 'union' && type.parts.some((part) => part.kind === 'keyword' && part.name === 'undefined');
  if (initializer || isOptional || admitsAbsence) return false;
  if (!name) return true;
  const tree = treeOf(fn.file);
  const variable = tree.variableOf(tree.at(nameRange));
  const reads = variable ? tree.readsOf(variable) : [];
  return reads.length > 0 && !reads.some(isTested);
}

/** Whether the token at a parameter's position surely gives something else than its type asks for. */
function getsAnother(
  model: Model,
  parameters: ParameterFacts[],
  tokens: (Token | undefined)[],
  index: number,
): boolean {
  const typeAt = (position: number): Token | undefined => {
    const type = parameters[position]?.type && model.types.runtimeType(parameters[position].type, false);
    return type && type.kind !== 'erased' ? type.token : undefined;
  };
  const [given, wanted] = [tokens[index], typeAt(index)];
  if (!given || !wanted || given.key === wanted.key) return false;
  const registrations = model.get(Registrations).ofToken(given);
  const lineages = [given.class && model.classOf(given.class), ...registrations.map(({ target }) => target)].flatMap(
    (wired) => (wired ? [model.hierarchy.lineage(wired)] : []),
  );
  if (lineages.flat().some(({ id }) => id === wanted.key)) return false;

  // `inject: [Clock, Locale]` for `(locale: Locale, clock: Clock)`.
  const elsewhere = tokens.findIndex((token) => token?.key === wanted.key);
  if (elsewhere >= 0 && typeAt(elsewhere)?.key !== wanted.key) {
    const other = parameters.at(elsewhere)?.type;
    const takesAnything = !other || (other.kind === 'keyword' && ['any', 'unknown'].includes(other.name));
    if (given.class ? !takesAnything || !parameters[elsewhere] : typeAt(elsewhere)?.key === given.key) return true;
    if (!takesAnything && given.kind !== 'external' && !typeAt(elsewhere)) return true;
  }
  // `inject: [Clock]` for `(locale: Locale) => locale.code`, where a Clock has no `code`.
  const isSure =
    registrations.length > 0 &&
    registrations.every(({ kind, target }) => kind === 'class' && target && model.hierarchy.isFullyKnown(target));
  const lacks = (name: string): boolean =>
    wanted.class !== undefined &&
    ownMember(wanted.class, name) !== undefined &&
    !lineages.flat().some(({ facts }) => ownMember(facts, name) ?? facts.binding?.declaredType);
  return isSure && (parameters[index].binding.accessed?.some(lacks) ?? false);
}
