// The places at which the new service is registered: wherever the class is.
import { ClassReferences, type Naming } from '../../../wiring/analysis/class-references';
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import { type Registration, Registrations } from '../../../wiring/graph/registrations';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { Range } from '../../../wiring/source/text';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { hasWord } from '../../../wiring/syntax/source-text';
import { type Node, type NodeOf, enclosing, isType, treeOf } from '../../../wiring/syntax/tree';
import { newCallsOf } from './callers';
import { type Listing, Lists } from './lists';
import { type Objection, objection } from './objection';

export function listingsOf(model: Model, container: Container, wired: WiredClass): Listing[] | Objection {
  const { registering, localInjectors } = container;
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
    .ofClass(wired)
    .filter(({ inType }) => !inType);
  const lists = registering.objectKeys && new Lists(model, container, wired);
  for (const naming of namings) {
    if (isBuiltAnew(container, naming)) return refuse(naming.file, naming);
    const found = lists ? lists.at(naming.file, treeOf(naming.file).at(naming)) : [];
    if (!found) return refuse(naming.file, naming);
    listings.push(...found);
  }
  // `@Component({ ... })` has providers of its own.
  const view = wired.marks.find((mark) => localInjectors?.decorators.includes(mark.name))?.written.value;
  if (view)
    return view.kind === 'call' && view.args[0]?.kind === 'object'
      ? [{ kind: 'holder', file, object: view.args[0] }]
      : refuse(file, view);

  const registrations = model
    .get(Registrations)
    .ofClass(wired)
    .filter(({ kind, isDeclared }) => kind === 'class' && !isDeclared);
  if (lists) {
    const hasHolder = listings.some(({ kind }) => kind === 'holder');
    const unlisted =
      registrations.find(({ isHidden }) => isHidden && !hasHolder) ??
      namings.find((each) => isEnhancer(container, each));
    if (unlisted) return refuse(unlisted.file, unlisted);
  } else {
    for (const registration of distinct(model, registrations)) {
      const listing = callListing(registration) ?? helperListing(model, registration);
      if (!listing) return refuse(registration.file, registration);
      listings.push(listing);
    }
  }
  const isListed = listings.some(({ kind }) => kind !== 'export' && kind !== 'double');
  return isListed || isBuiltUnlisted(model, container, wired)
    ? listings
    : objection(undefined, `The place where ${name} is registered was not found.`, file, facts.nameRange);
}

/** Its decorator registers it, code calls `new`, or the container builds any class that is asked for. */
function isBuiltUnlisted(model: Model, { registering }: Container, wired: WiredClass): boolean {
  const graph = model.get(Graph);
  if (graph.buildersOf(wired).some(({ isDeclared }) => isDeclared) || newCallsOf(model, wired).length > 0) return true;
  const { buildsUnregistered, turnsOnAutobind } = registering;
  const byDefault = (): boolean =>
    buildsUnregistered || (turnsOnAutobind !== undefined && model.project.allFacts().some(turnsOnAutobind));
  return graph.asConsumers(wired).every(({ injector }) => injector.buildsUnregistered ?? byDefault());
}

/** `moduleRef.create(Orders)` */
function isBuiltAnew({ extraction }: Container, { file, start }: Naming): boolean {
  return file.calls.some(({ name, args }) => extraction!.buildsAnew?.test(name) && args[0]?.start === start);
}

/** `@UseGuards(Orders)` builds it in the module of whichever class has that decorator. */
function isEnhancer({ registering: { modules } }: Container, { file, start }: Naming): boolean {
  if (!modules) return false;
  return file.calls.some(
    ({ name, args }) =>
      (modules.enhancers.test(name) || name === modules.middleware) && args.some((arg) => arg.start === start),
  );
}

/** One for each container. A test that binds the class again has loaded the service's binding already. */
function distinct(model: Model, registrations: Registration[]): Registration[] {
  const isBoundAlready = ({ replaces, origin }: Registration): boolean =>
    replaces === true && model.isTest(origin) && registrations.some((other) => !model.isTest(other.origin));
  const covers = (earlier: Registration, { injector, root, file }: Registration): boolean =>
    earlier.injector.key === injector.key &&
    earlier.root === root &&
    earlier.file === file &&
    earlier.conditions.length === 0;
  return registrations.filter(
    (one, index) => !isBoundAlready(one) && !registrations.slice(0, index).some((earlier) => covers(earlier, one)),
  );
}

/** Another statement can be put after it, as it cannot after the body of `if (x) bind(Orders).toSelf();`. */
function standsInBlock(node: Node | null | undefined): node is NodeOf<'ExpressionStatement'> {
  return isType(node, 'ExpressionStatement') && isType(node.parent, 'Program', 'BlockStatement');
}

/** `bind(Orders).toSelf();` */
function callListing({ file, origin, start, target }: Registration): Listing | undefined {
  const call = file.calls.find((each) => each.start === start && each.args.length > 0);
  if (!call || origin !== file) return undefined;
  const statement = enclosing(treeOf(file).at(call), 'ExpressionStatement');
  if (!standsInBlock(statement) || statement.start !== start) return undefined;
  return hasWord(file, target!.name, statement) ? { kind: 'call', file, call, statement } : undefined;
}

/** `bindView(bind, Orders)`, which calls `bind(view).toSelf()`. The service is bound alike, and gets none of the helper's other bindings. */
function helperListing(model: Model, { file, origin, start, target, container }: Registration): Listing | undefined {
  const call = file.calls.find((each) => each.start === start && each.args.length > 0);
  if (!call?.next || call.branch || !call.fn || !container.spelling.binding) return undefined;
  const { fn, callee } = call;
  const index = fn.parameters.findIndex(({ binding }) => callee.kind === 'name' && callee.binding === binding);
  const namings = model.get(ClassReferences).valuesIn(origin, target!);
  const [outer, ...others] = origin.calls.filter(
    (each) =>
      each.args.some((arg) => namings.some((naming) => naming.start === arg.start)) &&
      model.types.functionBehind(each) === fn,
  );
  // A call on the helper's result may still set the scope.
  const statement = outer && others.length === 0 ? treeOf(origin).at(outer).parent : undefined;
  const binder = outer?.args[index];
  const isBinder = binder?.kind === 'name' && container.spelling.binding.calls.test(binder.name);
  return isBinder && standsInBlock(statement) ? { kind: 'call', file: origin, call, statement, binder } : undefined;
}
