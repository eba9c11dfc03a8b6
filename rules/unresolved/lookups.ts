// What start-up code takes out of a container, as in `app.get(Mailer)`.
import { Graph } from '../../wiring/graph/graph';
import { Injectors } from '../../wiring/graph/injectors';
import { tokenIn } from '../../wiring/graph/needs';
import { Registrations } from '../../wiring/graph/registrations';
import { Startups } from '../../wiring/graph/startups';
import { type Lookup, isFixedKey } from '../../wiring/model/lookups';
import type { Model } from '../../wiring/model/model';
import { contains } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import { quote } from '../../wiring/syntax/source-text';
import { type Finding, at } from '../rule';
import { nameOf } from '../shared/consumers';
import { explain } from './explain';
import type { Id } from './messages';

/** The lookups that want exactly one value, and throw without it. */
const DEMANDS = /^(get(Sync|Async)?|resolve)$/;
const ASKS_FIRST = /^(is(Current)?Bound\w*|isRegistered|has|contains|catch)$/;

export function* checkLookups(model: Model, file: FileFacts): Iterable<Finding<Id>> {
  for (const lookup of new Map(
    [...model.lookupsIn(file), ...lookupsInApplications(model, file)].map((each) => [each.call, each]),
  ).values()) {
    const { call, container, receiver } = lookup;
    const token = isStartUpDemand(model, lookup) && tokenIn(model, container, lookup.key);
    if (!token) continue;
    const { resolver } = model.get(Graph);
    const injector = new Injectors(model, container).of(receiver, undefined);
    const consumer = { container, file, injector };
    // Inversify's `resolve` builds a class that is not bound.
    const isMissing = container.registering.modules
      ? model.get(Startups).areKnown() && resolver.absence.isInNoModule(container, token)
      : (injector.kind === 'container' || injector.kind === 'global') &&
        (call.name !== 'resolve' || container.registering.buildsUnregistered) &&
        resolver.resolve(consumer, token, {}).status === 'missing';
    if (!isMissing) continue;
    const data = { token: quote(file, call.args[0]), outcome: 'this lookup throws' };
    const registered = token.class ? model.get(Registrations).ofClass(model.classOf(token.class)) : [];
    const other = registered.find(
      (each) => each.token && !each.when && !each.isLoose && each.token.key !== token.key && !model.isTest(each.origin),
    );
    yield other && resolver.offered(consumer, token).length === 0
      ? { ...at(call), messageId: 'otherToken', data: { ...data, meant: nameOf(other.token!) } }
      : { ...at(call), ...explain(model, { ...consumer, token, data }) };
  }
}

/** `const app = await NestFactory.create(AppModule)` has no written type to know it by. */
function lookupsInApplications(model: Model, file: FileFacts): Lookup[] {
  return file.calls.flatMap((call): Lookup[] => {
    if (call.callee.kind !== 'member' || call.args.length === 0 || call.fn?.member || !DEMANDS.test(call.name))
      return [];
    const receiver = call.callee.object;
    const app =
      receiver.kind === 'name' &&
      receiver.binding?.init?.kind === 'call' &&
      model.symbols.of(receiver.binding.init.callee);
    const container = app && app.kind === 'external' && model.decorators.containerOf(app);
    if (!container || !container.registering.modules?.starters.includes(app.path)) return [];
    const key = model.values.value(call.args[0]);
    return [{ call, container, receiver, owner: undefined, key, hasFixedKey: isFixedKey(model, key) }];
  });
}

function isStartUpDemand(model: Model, { call, container, owner, hasFixedKey }: Lookup): boolean {
  const { file, fn } = call;
  if (owner || !hasFixedKey || call.branch || call.args.length > 1 || !DEMANDS.test(call.name)) return false;
  if (container.registering.whenMissing === 'never-throws') return false;
  // A factory's lookups are reported with the factory.
  if (
    model
      .get(Registrations)
      .index()
      .withDependencies.get(file)
      ?.some((each) => contains(each, call.start))
  )
    return false;
  return !file.calls.some(
    (each) => each.fn === fn && ASKS_FIRST.test(each.name) && (each.name !== 'catch' || each === call.next),
  );
}
