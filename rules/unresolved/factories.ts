// What factories and aliases ask for.
import { Graph } from '../../wiring/graph/graph';
import { tokenIn } from '../../wiring/graph/needs';
import { type Registration, Registrations } from '../../wiring/graph/registrations';
import type { Token } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { Expr, FileFacts } from '../../wiring/syntax/facts';
import { partsOf } from '../../wiring/syntax/ranges';
import { type Finding, at } from '../rule';
import { nameOf } from '../shared/consumers';
import { explain, explainLack } from './explain';
import type { Id } from './messages';

export function* checkFactories(model: Model, file: FileFacts): Iterable<Finding<Id>> {
  const reported = new Set<string>();
  for (const registration of model.get(Registrations).index().withDependencies.get(file) ?? []) {
    const { container, injector, kind, start } = registration;
    if (registration.isLoose || model.isTest(registration.origin)) continue;
    const outcome = `this ${kind} ${container.registering.whenMissing === 'never-throws' ? 'gets undefined' : 'cannot be resolved'}`;
    for (const token of registration.sureNeeds) {
      if (reported.has(`${start} ${token.key}`)) continue;
      const data = { token: nameOf(token), outcome };
      const message =
        model.get(Graph).resolver.resolve(registration, token, {}).status === 'missing'
          ? explain(model, { container, file, injector, token, data })
          : explainLack(model, registration, token, data);
      if (!message) continue;
      reported.add(`${start} ${token.key}`);
      yield { ...at(entryFor(model, registration, token)), ...message };
    }
  }
}

/** The entry that names the token, where the provider is written in place. */
function entryFor(model: Model, registration: Registration, token: Token): Range {
  const within = (expr: Expr): Expr[] => [expr, ...partsOf(expr).flatMap(within)];
  const provider = registration.file.objects.findLast(({ start }) => contains(registration, start));
  const entry = (provider ? within(provider) : []).findLast(
    (expr) => tokenIn(model, registration.container, model.values.value(expr))?.key === token.key,
  );
  return entry ?? registration;
}
