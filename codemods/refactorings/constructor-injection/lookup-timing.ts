// A lookup builds and resolves when it runs, if it ever does. A parameter does so when its class is built.
import type { WiredClass } from '../../../wiring/model/classes';
import { Construction } from '../../../wiring/analysis/construction';
import { Graph } from '../../../wiring/graph/graph';
import { type Registration, Registrations } from '../../../wiring/graph/registrations';
import type { Token } from '../../../wiring/link/tokens';
import { type Lookup, containerBehind } from '../../../wiring/model/lookups';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { CallExpr, MemberFacts } from '../../../wiring/syntax/facts';
import type { Weigh } from '../../verdicts/assumptions';
import { type Blocker, blocked, doubt } from '../../verdicts/blocker';
import { firstOf } from '../../../wiring/util/collections';
import { LoadOrder } from '../../../wiring/analysis/load-order';
import { Reach } from '../../../wiring/analysis/reach';
import { Footprints, readsChangeable } from '../../../wiring/analysis/footprints';
import { hasThrow } from '../../../wiring/syntax/occurrences';
import { hasEffects, hookAmong } from '../../constructor/effects';
import { providersOf } from './order';

/** Methods after which a container may answer with a new object. */
const FORGETS = /^(reset|remove|restore|unbind(All)?(Sync|Async)?|unload|clearInstances|dispose)$/;
const RUNS_ONCE = /^(describe|suite|context|beforeAll|before)$/;

export function lookupTimingBlocker(
  model: Model,
  lookup: Lookup,
  token: Token,
  field: MemberFacts | undefined,
  weigh: Weigh,
): Blocker | undefined {
  const { call, container } = lookup;
  const member = call.fn!.member!;
  const { eagerUntil } = container.lookups.asParameter;
  const doubted = (blocker: Blocker | undefined): Blocker | undefined => blocker && weigh(doubt(blocker));
  if (eagerUntil !== undefined)
    return field && member.name === eagerUntil
      ? doubted(seenUnsetBlocker(model, lookup.owner!, field, member))
      : undefined;

  const runsAtOnce = member === field || (member.kind === 'constructor' && call.fn === member.fn && !call.branch);
  if (runsAtOnce && !hasEffects(model, lookup.owner!)) return undefined;
  const request = { by: 'token', token } as const;
  const built = [...model.get(Reach).builtFor({ point: undefined, request })];
  const providers = [...providersOf(model, request, built)].filter(({ origin }) => !model.isTest(origin));
  return (
    (runsAtOnce ? undefined : (laterChange(model, lookup, providers) ?? doubted(unbuildable(model, built)))) ??
    firstOf(built, (each) => constructorBlocker(model, each)) ??
    firstOf(providers, (each) => doubted(factoryBlocker(model, each))) ??
    hookBlocker(model, lookup, built, providers)
  );
}

function hookBlocker(
  model: Model,
  lookup: Lookup,
  built: WiredClass[],
  providers: Registration[],
): Blocker | undefined {
  const { hooks } = lookup.container.lookups.asParameter;
  if (!hooks) return undefined;
  const message = 'A start-up hook of the dependency would run earlier, or where today it never runs.';
  const method = hookAmong(model, built, hooks);
  if (method) return blocked('construction-order', message, method.owner.file, method);
  const addsHook = ({ name }: CallExpr): boolean => hooks.includes(name);
  const call =
    firstOf(providers, ({ file, start }) => file.calls.find((each) => addsHook(each) && contains(each, start))) ??
    callOnContainer(model, lookup, addsHook);
  return call && blocked('construction-order', message, call.file, call);
}

function constructorBlocker(model: Model, wired: WiredClass): Blocker | undefined {
  const footprints = model.get(Footprints);
  const sensitivity = hasEffects(model, wired)
    ? 'has side effects'
    : footprints.codeOf(wired).some((code) => hasThrow(code.owner.file, code))
      ? 'may throw'
      : readsChangeable(footprints.ofClass(wired)) && 'reads state that may change';
  const message = `The constructor of ${wired.name} ${sensitivity}, and would run earlier.`;
  return sensitivity ? blocked('construction-order', message, wired.file, wired.facts) : undefined;
}

function factoryBlocker(model: Model, registration: Registration): Blocker | undefined {
  const { kind, value, file } = registration;
  if (kind !== 'factory') return undefined;
  const fn = value?.kind === 'function' ? value.fn : undefined;
  const footprint = fn && model.get(Footprints).ofFactory(fn);
  return !footprint || footprint.changes.size > 0 || readsChangeable(footprint) || hasThrow(fn.file, fn)
    ? blocked('construction-order', 'A factory would run earlier, and it may matter when it runs.', file, registration)
    : undefined;
}

/** A lookup in a method sees what is registered by then; a parameter, what was when its class was built. */
function laterChange(model: Model, lookup: Lookup, providers: Registration[]): Blocker | undefined {
  const forgetting = callOnContainer(
    model,
    lookup,
    ({ name, file }) => FORGETS.test(name) && (!model.isTest(file) || model.lookupsIn(file).some(isForAllTests)),
  );
  if (forgetting) {
    const message = 'The container is reset or unbound here, and the lookup gives a new object afterwards.';
    return blocked('lookup-differs', message, forgetting.file, forgetting);
  }
  const late = providers.find((registration) => mayBeLate(model, lookup, registration));
  const message = `${late?.token!.label} may be registered, or registered again, after the class is built.`;
  return late && blocked('lookup-differs', message, late.file, late);
}

/** What a test file resolves once outlives a reset between its tests. */
function isForAllTests({ call: { fn } }: Lookup): boolean {
  return !fn || RUNS_ONCE.test(fn.passedTo?.name ?? '');
}

function mayBeLate(model: Model, { container }: Lookup, { isDeclared, root, file, start }: Registration): boolean {
  if (isDeclared) return false;
  const makesItsContainer =
    root?.parameters.length === 0 &&
    file.calls.some((call) => call.fn === root && call.kind === 'new' && containerBehind(model, call));
  const isRepeatable =
    root !== undefined &&
    (root.member !== undefined || (container.registering.duplicates !== 'fails' && !makesItsContainer));
  const startsEarlier = ({ call, owner }: Lookup): boolean => {
    if (owner || model.isTest(call.file)) return false;
    return call.file === file ? call.start < start : !call.fn && !model.get(LoadOrder).loads(call.file, file);
  };
  return isRepeatable || model.project.allFacts().some((each) => model.lookupsIn(each).some(startsEarlier));
}

/** A lookup that never runs does no harm where its provider cannot be built. A parameter would stop the start-up. */
function unbuildable(model: Model, built: WiredClass[]): Blocker | undefined {
  const lacksProvider = (wired: WiredClass): boolean =>
    model
      .get(Graph)
      .injectionsOf(wired)
      .some(
        ({ request }) =>
          !request.optional &&
          !request.deferred &&
          request.token !== undefined &&
          !request.token.class &&
          model.get(Registrations).ofToken(request.token).length === 0,
      );
  const broken = built.find(lacksProvider);
  return (
    broken &&
    blocked('lookup-differs', `The source does not show that ${broken.name} can be built.`, broken.file, broken.facts)
  );
}

/** Until its start hook has run, the field is undefined for whoever is handed the object. */
function seenUnsetBlocker(model: Model, owner: WiredClass, field: MemberFacts, hook: MemberFacts): Blocker | undefined {
  const family = model.hierarchy.withDescendants(owner).map(({ facts }) => facts);
  const isTolerated = family.some(({ members }) =>
    members.some((each) => each !== hook && each.uses.some((use) => use.name === field.name && use.tolerant)),
  );
  if (!isTolerated) return undefined;
  const isOnOwner = ({ callee }: CallExpr): boolean => {
    const instance =
      callee.kind === 'member' && callee.object.kind !== 'this' ? model.types.instanceOf(callee.object) : undefined;
    return instance?.kind === 'class' && family.includes(instance.facts);
  };
  const names = new Set(family.flatMap(({ members }) => members.map(({ name }) => name)));
  const early = firstOf(model.project.allFacts(), (file) =>
    model.isTest(file)
      ? undefined
      : file.calls.find((call) => names.has(call.name) && isOnOwner(call) && mayRunAtStart(model, call, hook.name)),
  );
  const message = `${owner.name} may be used here before its ${hook.name}, when the field is still undefined.`;
  return early && blocked('read-before-injection', message, early.file, early);
}

/** A function outside any class may be a provider's factory. */
function mayRunAtStart(model: Model, { fn }: CallExpr, hookName: string): boolean {
  const member = fn?.member;
  if (!member || !member.fn || member.kind === 'constructor' || member.name === hookName) return true;
  const construction = model.get(Construction);
  const wired = model.classOf(member.owner);
  const hooks = member.owner.members.filter(({ name }) => name === hookName);
  return [construction.traceOf(wired), ...hooks.map((hook) => construction.traceCall(wired, hook))].some(({ reads }) =>
    reads.has(member.name),
  );
}

export function callOnContainer(
  model: Model,
  { container }: Lookup,
  test: (call: CallExpr) => boolean,
): CallExpr | undefined {
  return firstOf(model.project.allFacts(), ({ calls }) =>
    calls.find(
      (call) => test(call) && call.callee.kind === 'member' && containerBehind(model, call.callee.object) === container,
    ),
  );
}
