// Nest may hand out an object whose constructor has not run: in a cycle, and where one transient class needs another.
// A method that needs no field works on such an object. A delegating method does not.
import { Construction } from '../../../wiring/analysis/construction';
import { Footprints } from '../../../wiring/analysis/footprints';
import { visitsFrom } from '../../../wiring/analysis/service-calls';
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import type { Model } from '../../../wiring/model/model';
import { hookAmong } from '../../constructor/effects';
import { Consumptions } from './consumers';
import type { Division } from './division';
import { type Objection, objection } from './objection';

export function unbuiltObjection(
  model: Model,
  container: Container,
  { owner, named }: Division,
): Objection | undefined {
  const isTransient = owner.marking.scope === 'transient';
  const injections = model.get(Graph).injectionsOf(owner);
  if (!container.forwardCycles || !(isTransient || injections.some(({ request }) => request.forward))) return undefined;
  const visited = model
    .get(Consumptions)
    .of(owner)
    .flatMap(({ point: { owner: consumer } }) => {
      if (isTransient && consumer.marking.scope !== 'transient') return [];
      const uses = model
        .get(Footprints)
        .codeOf(consumer)
        .flatMap((member) => member.uses);
      return visitsFrom(model, consumer, uses, consumer.parameters ?? []).map(({ member }) => member);
    });
  const hook = isTransient ? hookAmong(model, [owner], container.startUpWork?.hooks ?? []) : undefined;
  const reads = hook && model.get(Construction).traceCall(owner, hook).reads;
  const early = named.find(({ name, members }) => visited.includes(members[0]) || reads?.has(name));
  return (
    early &&
    objection(
      early.name,
      `${early.name} is called at start-up, when ${owner.name} may not be built yet and would lack the new service.`,
      owner.file,
      early.members[0],
    )
  );
}
