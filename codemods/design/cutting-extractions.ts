// The extractions from one class that take an injection out of its cycle.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { reachable } from '../../wiring/util/collections';
import { Consumptions } from '../refactorings/extract-service/consumers';
import { delegatesOf } from '../refactorings/extract-service/delegates';
import { calledFromClass } from '../refactorings/extract-service/division';
import type { Extraction } from '../refactorings/extract-service/extraction';
import { Extractions } from '../refactorings/extract-service/judge';
import { type Part, Parts } from '../refactorings/extract-service/parts';
import { type Proposal, proposalOf } from './proposal';

/** The injections of a tangle that enter and leave one of its classes. */
export interface Crossing {
  owner: WiredClass;
  entering: InjectionPoint[];
  leaving: InjectionPoint[];
  tangle: ReadonlySet<WiredClass>;
}

/** No two of them move the same method, so they can be run in any order. */
export function cuttingExtractions(model: Model, crossing: Crossing): Map<InjectionPoint, Proposal> {
  const { owner, entering, leaving } = crossing;
  const parts = model.get(Parts).of(owner);
  const methods = parts.filter(({ kind }) => kind === 'method');
  const grown = (named: Part[]): Extraction | undefined =>
    named.length === 0 ? undefined : model.get(Extractions).grown(owner, namesOf(named));
  let chosen: { extraction: Extraction; cuts: InjectionPoint[] }[] = [];
  const choose = (point: InjectionPoint, named: Part[]): void => {
    const alone = grown(named);
    if (!alone || !isCutBy(model, crossing, alone, point)) return;
    const overlapping = chosen.filter(({ extraction }) =>
      extraction.moving.some((part) => !part.isCopyable && alone.moving.includes(part)),
    );
    const cuts = [...overlapping.flatMap((each) => each.cuts), point];
    const extraction =
      overlapping.length === 0 ? alone : grown([...named, ...overlapping.flatMap((each) => each.extraction.named)]);
    if (extraction && cuts.every((each) => isCutBy(model, crossing, extraction, each)))
      chosen = [...chosen.filter((each) => !overlapping.includes(each)), { extraction, cuts }];
  };

  for (const point of entering) {
    const { members = [] } = model.get(Consumptions).at(point);
    const named = methods.filter(({ name }) => members.includes(name));
    const needed = [...reachable(named, ({ needs }) => needs)];
    if (named.length === members.length && !needed.some((part) => part.point && leaving.includes(part.point)))
      choose(point, named);
  }
  for (const point of leaving) {
    const own = parts.filter((part) => part.point === point);
    const users = [...reachable(own, (part) => parts.filter(({ needs }) => needs.has(part)))];
    const named = users.filter(({ kind, isPublic }) => kind === 'method' && isPublic);
    const isWantedInTangle = entering.some((each) => {
      const { members } = model.get(Consumptions).at(each);
      return !members || named.some(({ name }) => members.includes(name));
    });
    if (!isWantedInTangle) choose(point, named);
  }

  const taken = new Set<string>();
  return new Map(
    chosen.flatMap(({ extraction, cuts }) => {
      const proposal = proposalOf(model, extraction, taken);
      taken.add(proposal.into);
      return cuts.map((point) => [point, proposal] as const);
    }),
  );
}

function namesOf(parts: Part[]): string[] {
  return [...new Set(parts.map(({ name }) => name))];
}

function isCutBy(model: Model, { owner, tangle }: Crossing, extraction: Extraction, point: InjectionPoint): boolean {
  const { switched, loses, isInCycle } = extraction;
  // The consumer takes the new service, which needs nothing of the tangle.
  if (point.owner !== owner) return !isInCycle && switched.some((each) => each.point === point);
  // The new service takes the dependency along, and nothing in the tangle needs that service.
  return (
    loses.includes(point) &&
    !switched.some((each) => tangle.has(each.point.owner)) &&
    calledFromClass(extraction).length + delegatesOf(model, extraction).length === 0
  );
}
