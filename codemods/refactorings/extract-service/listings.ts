// The places at which the new service is registered: wherever the class is.
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import { type Registration, Registrations } from '../../../wiring/graph/registrations';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import type { CallExpr, FileFacts } from '../../../wiring/syntax/facts';
import { hasWord } from '../../../wiring/syntax/source-text';
import { type Node, type NodeOf, enclosing, isType, keyOf, treeOf, wrapped } from '../../../wiring/syntax/tree';
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { newCallsOf } from './consumers';
import { type Objection, objection } from './objection';

export type Listing = { file: FileFacts } & (
  | /** `providers: [Orders]`, with the `scope` that a provider object gives it. */ {
      kind: 'provider';
      item: Node;
      scope?: Range;
    }
  | /** `exports: [Orders]` */ { kind: 'export'; item: Node }
  | /** `{ provide: Orders, useValue: fake }` in a test. */ { kind: 'double'; item: Node }
  | /** The class is not itself injectable, as a controller is not. The service joins this object's providers. */ {
      kind: 'holder';
      object: Range;
    }
  | /** `bind(Orders).toSelf()` */ { kind: 'call'; call: CallExpr; statement: Range }
);

export function listingsOf(model: Model, container: Container, wired: WiredClass): Listing[] | Objection {
  const { registering, localInjectors, extraction } = container;
  const { name, file, facts } = wired;
  const refuse = (file: FileFacts, at: Range): Objection =>
    objection(
      undefined,
      `${name} is registered or built here in a way that cannot be repeated for a new service.`,
      file,
      at,
    );
  const listings: Listing[] = [];
  const namings = model
    .get(ClassReferences)
    .to(facts.binding!)
    .filter(({ inType }) => !inType);
  for (const naming of namings) {
    const isAnew = naming.file.calls.some(
      (call) => extraction!.buildsAnew?.test(call.name) && call.args[0]?.start === naming.start,
    );
    const found = isAnew
      ? undefined
      : registering.objectKeys
        ? listingsAt(model, container, wired, naming.file, treeOf(naming.file).at(naming))
        : [];
    if (!found) return refuse(naming.file, naming);
    listings.push(...found);
  }
  const view = wired.marks.find((mark) => localInjectors?.decorators.includes(mark.name))?.written.value;
  if (view)
    return view.kind === 'call' && view.args[0]?.kind === 'object'
      ? [{ kind: 'holder', file, object: view.args[0] }]
      : refuse(file, view);

  const registrations = model
    .get(Registrations)
    .ofClass(wired)
    .filter(({ kind, isDeclared }) => kind === 'class' && !isDeclared);
  if (registering.objectKeys) {
    // `@UseGuards(Orders)` builds it in the module of whichever class has that decorator.
    const stray = registrations.find((each) => each.isHidden && !listings.some(({ kind }) => kind === 'holder'));
    const enhancer = namings.find((each) =>
      each.file.calls.some(
        (call) => isEnhancer(container, call) && call.args.some(({ start }) => start === each.start),
      ),
    );
    const unlisted = stray ?? enhancer;
    if (unlisted) return refuse(unlisted.file, unlisted);
  } else {
    for (const registration of distinct(model, registrations)) {
      const listing = callListing(registration);
      if (!listing) return refuse(registration.file, registration);
      listings.push(listing);
    }
  }
  const isBuilt =
    listings.some(({ kind }) => kind !== 'export' && kind !== 'double') ||
    model
      .get(Graph)
      .buildersOf(wired)
      .some(({ isDeclared }) => isDeclared) ||
    newCallsOf(model, wired).length > 0 ||
    model
      .get(Graph)
      .asConsumers(wired)
      .every(
        ({ injector }) =>
          injector.buildsUnregistered ??
          (registering.buildsUnregistered ||
            (registering.turnsOnAutobind !== undefined && model.project.allFacts().some(registering.turnsOnAutobind))),
      );
  return isBuilt
    ? listings
    : objection(undefined, `The place where ${name} is registered was not found.`, file, facts.nameRange);
}

function isEnhancer({ registering: { modules } }: Container, { name }: CallExpr): boolean {
  return modules !== undefined && (modules.enhancers.test(name) || name === modules.middleware);
}

/** Undefined where the class is registered, and not in a list. */
function listingsAt(
  model: Model,
  container: Container,
  wired: WiredClass,
  file: FileFacts,
  node: Node,
  scope?: Range,
): Listing[] | undefined {
  const { modules, objectKeys } = container.registering;
  const item = wrapped(node);
  const { parent } = item;
  if (isType(parent, 'Property') && parent.value === item) {
    const object = parent.parent as NodeOf<'ObjectExpression'>;
    const valueOf = (key: string): Node | undefined =>
      (object.properties.find((each) => keyOf(each) === key) as NodeOf<'Property'> | undefined)?.value;
    const key = keyOf(parent);
    if (key === 'useClass')
      return valueOf(objectKeys!.provider) && listingsAt(model, container, wired, file, object, valueOf('scope'));
    const provided = valueOf('useClass');
    const isReal =
      provided &&
      model
        .get(ClassReferences)
        .valuesIn(file, wired)
        .some(({ start }) => start === provided.start);
    const isDouble =
      key === objectKeys!.provider &&
      model.isTest(file) &&
      !isReal &&
      isType(wrapped(object).parent, 'ArrayExpression');
    return isDouble ? [{ kind: 'double', file, item: wrapped(object) }] : [];
  }
  if (isType(node, 'ObjectExpression') && !isType(parent, 'ArrayExpression')) {
    // `const provider = { provide: ORDERS, useClass: Orders }`
    const holder =
      isType(parent, 'VariableDeclarator') && isType(parent.id, 'Identifier')
        ? file.bindings.get(parent.id.name)
        : undefined;
    if (holder?.start !== parent!.start || scope) return undefined;
    const found = model
      .get(ClassReferences)
      .to(holder)
      .filter(({ inType }) => !inType)
      .map((each) => listingsAt(model, container, wired, each.file, treeOf(each.file).at(each)));
    return found.includes(undefined) ? undefined : (found as Listing[][]).flat();
  }
  // An automocking test bed would mock the new service.
  if (isType(parent, 'CallExpression') && model.isTest(file) && hasWord(file, 'TestBed', parent.callee))
    return ['create', 'solitary', 'sociable'].includes(keyOf(parent.callee) ?? '') ? undefined : [];
  if (!isType(parent, 'ArrayExpression')) return [];
  const property = enclosing(parent, 'Property', 'VariableDeclarator', 'CallExpression', 'ReturnStatement');
  const key = isType(property, 'Property') && contains(property.value, parent.start) ? keyOf(property) : undefined;
  if (key === undefined || objectKeys!.lists.includes(key) || key === modules?.lists.providers)
    return wired.marks.length === 0 || wired.marks.some((mark) => mark.name === container.spelling.marker) || key
      ? [{ kind: 'provider', file, item, scope }]
      : undefined;
  if (key === modules?.lists.hidden) return [{ kind: 'holder', file, object: property!.parent! }];
  return key === modules?.lists.exports ? [{ kind: 'export', file, item }] : [];
}

/** One for each container. A test that binds the class again has loaded the service's binding already. */
function distinct(model: Model, registrations: Registration[]): Registration[] {
  const isBoundAlready = ({ replaces, origin }: Registration): boolean =>
    replaces === true && model.isTest(origin) && registrations.some((other) => !model.isTest(other.origin));
  return registrations.filter(
    (one, index) =>
      !isBoundAlready(one) &&
      !registrations
        .slice(0, index)
        .some(
          (other) =>
            other.injector.key === one.injector.key &&
            other.root === one.root &&
            other.file === one.file &&
            other.conditions.length === 0,
        ),
  );
}

function callListing({ file, origin, start, target }: Registration): Listing | undefined {
  const call = file.calls.find((each) => each.start === start && each.args.length > 0);
  const statement = call && enclosing(treeOf(file).at(call), 'ExpressionStatement');
  const namesIt = statement && hasWord(file, target!.name, statement);
  return origin === file &&
    statement?.start === start &&
    namesIt &&
    isType(statement.parent, 'Program', 'BlockStatement')
    ? { kind: 'call', file, call: call!, statement }
    : undefined;
}
