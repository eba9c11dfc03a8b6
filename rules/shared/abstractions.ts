// The tokens under which the project provides its interfaces.
import { LoadOrder } from '../../wiring/analysis/load-order';
import type { Consumer } from '../../wiring/graph/sites';
import type { WiredClass } from '../../wiring/model/classes';
import { Graph } from '../../wiring/graph/graph';
import { implementationsOf } from '../../wiring/graph/interfaces';
import { type Registration, Registrations } from '../../wiring/graph/registrations';
import { type Token, classToken, tokenOf } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import type { Binding, Expr, FileFacts } from '../../wiring/syntax/facts';

/** The production registrations that give a class under a token other than itself, directly or as an alias. */
export function otherTokensFor(model: Model, wired: WiredClass): Registration[] {
  const own = classToken(wired.facts);
  const registrations = model.get(Registrations);
  return [...registrations.ofClass(wired), ...registrations.aliasesOf(own)].filter(
    ({ token, origin, isDerived, isHidden }) =>
      token && token.key !== own.key && token.kind !== 'external' && !isDerived && !isHidden && !model.isTest(origin),
  );
}

/** The tokens under which implementations of an interface are provided to a consumer. */
export function tokensForInterface(model: Model, consumer: WiredClass, declared: Binding): Token[] {
  const tokens = implementationsOf(model, declared).flatMap((wired) =>
    otherTokensFor(model, wired).map(({ token }) => token!),
  );
  // An interface often shares its name with its token.
  const namesake =
    declared.kind === 'variable'
      ? tokenOf(model.values, model.values.ofTarget({ kind: 'binding', binding: declared }))
      : undefined;
  const distinct = new Map((namesake ? [namesake] : tokens).map((token) => [token.key, token]));
  return [...distinct.values()].filter((token) => offeredTo(model, consumer, token).length > 0);
}

/** What would answer if the consumer asked for the token. Empty unless that is sure to work in each of its applications. */
export function offeredTo(model: Model, consumer: WiredClass, token: Token): Registration[] {
  const graph = model.get(Graph);
  const { status, registrations } = graph.resolve(consumer, token);
  const isServed = ({ injector }: Consumer): boolean =>
    injector.kind !== 'module' ||
    registrations.some((each) => graph.resolver.visibility.isLoadedWith(injector.key, each.injector.key));
  return status === 'found' && graph.asConsumers(consumer).every(isServed) ? registrations : [];
}

/** An expression for the token that needs no new import. A decorator runs with its class, so it must be set by then. */
export function spellingAtHand(model: Model, file: FileFacts, before: number, token: Token): string | undefined {
  const { values, symbols } = model;
  for (const binding of file.bindings.values()) {
    if (!isReady(model, binding, before)) continue;
    const value = values.ofTarget(symbols.ofBinding(binding));
    if (tokenOf(values, value)?.key === token.key) return binding.name;
    for (const { key } of value.kind === 'object' ? value.expr.entries : []) {
      const name = key?.kind === 'literal' ? String(key.value) : '';
      if (/^[A-Za-z_$][\w$]*$/.test(name) && tokenOf(values, values.member(value, name))?.key === token.key)
        return `${binding.name}.${name}`;
    }
  }
  return undefined;
}

/** Whether a decorator at this offset can use the name. One declared later, or behind an import cycle, is undefined. */
export function isReady(model: Model, binding: Binding, offset: number): boolean {
  const { imported, file, kind, name, start } = binding;
  if (!imported) return kind !== 'type' && start < offset;
  const use: Expr = { kind: 'name', name, binding, start, end: imported.end };
  return !imported.typeOnly && !model.get(LoadOrder).mayBeUndefined(file, use);
}
