// The places at which the new service is registered: wherever the class is.
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import { type Registration, Registrations } from '../../../wiring/graph/registrations';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { Range } from '../../../wiring/source/text';
import type { CallExpr, FileFacts } from '../../../wiring/syntax/facts';
import { hasWord } from '../../../wiring/syntax/source-text';
import { enclosing, isType, treeOf } from '../../../wiring/syntax/tree';
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { newCallsOf } from './consumers';
import { type Listing, Lists } from './lists';
import { type Objection, objection } from './objection';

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
        ? new Lists(model, container, wired).at(naming.file, treeOf(naming.file).at(naming))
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
      const listing = callListing(registration) ?? helperListing(model, registration);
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
  return binder?.kind === 'name' &&
    container.spelling.binding.calls.test(binder.name) &&
    isType(statement, 'ExpressionStatement') &&
    isType(statement.parent, 'Program', 'BlockStatement')
    ? { kind: 'call', file: origin, call, statement, binder }
    : undefined;
}
