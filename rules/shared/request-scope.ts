// Work that is set going at start-up, and that is left undone once request scope reaches its class.
import type { Exports, StartUpWork } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import type { Registration } from '../../wiring/graph/registrations';
import type { Token } from '../../wiring/link/tokens';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import type { Expr, MemberFacts } from '../../wiring/syntax/facts';
import { nameOf } from './consumers';

/** What would be left undone, as words for a message. */
export function lostWork(model: Model, wired: WiredClass, work: StartUpWork): string | undefined {
  const chain = model.hierarchy.lineage(wired).filter(({ isLibrary }) => !isLibrary);
  const isCallOf = (expr: Expr | undefined, { module, names }: Exports): boolean => {
    const target = expr?.kind === 'call' ? model.symbols.of(expr.callee) : undefined;
    return target?.kind === 'external' && target.module === module && names.includes(target.path);
  };
  const members = chain.flatMap(({ facts }) => facts.members).filter(({ isStatic }) => !isStatic);
  const inForce = members.filter((member) => members.find(({ name, body }) => name === member.name && body) === member);

  const job = inForce.find(({ decorators }) => decorators.some(({ value }) => isCallOf(value, work.methods)));
  if (job) return `its job \`${job.name}\` is never scheduled`;
  if (chain.some(({ facts }) => isCallOf(facts.base, work.base))) return 'its strategy is not registered at start-up';
  if (wired.marks.some(({ name }) => name === work.gateway))
    return 'its handlers run on an object whose constructor was never called';
  const isCalledByHand = ({ name }: MemberFacts): boolean =>
    model.project
      .allFacts()
      .some(
        (file) =>
          !model.isTest(file) &&
          file.calls.some((call) => call.name === name && call.fn?.member?.name !== name && mayBeOn(call.callee)),
      );
  const mayBeOn = (callee: Expr): boolean =>
    callee.kind === 'member' &&
    (callee.object.kind !== 'this' || chain.some(({ facts }) => facts === (callee.object as { owner?: object }).owner));
  const hook = inForce.find(
    (member) => work.hooks.includes(member.name) && member.body!.statements.length > 0 && !isCalledByHand(member),
  );
  return hook && `\`${hook.name}\` is never called`;
}

/** The names along which request scope is sure to come from a token, up to its source. */
export function requestScopePath(
  model: Model,
  consumer: Registration,
  token: Token,
  seen = new Set([consumer]),
): string[] | undefined {
  const graph = model.get(Graph);
  const candidates = graph.resolver.candidates(consumer, token, {});
  if (candidates.length === 0)
    return !token.class && consumer.container.registering.requestTokens?.test(token.label) ? [token.label] : undefined;
  const pathFrom = (given: Registration): string[] | undefined => {
    if (given.scope === 'request') return [];
    if (seen.size === seen.add(given).size) return undefined;
    const needs =
      given.kind === 'class' && given.target
        ? graph.injectionsOf(given.target).flatMap(({ request }) => request.token ?? [])
        : given.sureNeeds;
    for (const need of needs) {
      const path = requestScopePath(model, given, need, seen);
      if (!path) continue;
      // Only what led nowhere stays marked, so that a second candidate may take the same way.
      seen.delete(given);
      return path;
    }
    return undefined;
  };
  const paths = candidates.map(pathFrom);
  return paths.includes(undefined) ? undefined : [nameOf(token), ...paths[0]!];
}
