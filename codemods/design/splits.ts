// The extractions that would take the most dependencies from a class.
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { writeExtraction } from '../refactorings/extract-service';
import { Extractions } from '../refactorings/extract-service/judge';
import { isObjection } from '../refactorings/extract-service/objection';
import { type Part, Parts } from '../refactorings/extract-service/parts';
import type { Proposal, Splitting } from '../verdicts/results';
import { type Group, groupsOf } from './groups';
import { proposalOf } from './proposal';

const MAX_PROPOSALS = 3;
/** Judging is the dear part. */
const MAX_REFUSALS = 4;
const NO_GROUP = 'No close-knit group of its methods has two dependencies to itself, short of most of the class.';

export class Splits {
  /** What the judge accepts. Writing the change may still show an obstacle, in the order in which files load. */
  readonly of: (wired: WiredClass) => Splitting;

  constructor(private readonly model: Model) {
    this.of = model.project.memo.perObject((wired: WiredClass) => this.search(wired, false));
  }

  /** Each proposal is also written in memory and checked. The model's classes are all read anew afterwards. */
  tried(wired: WiredClass): Splitting {
    return this.search(sameClass(this.model, wired) ?? wired, true);
  }

  /** Why the command of any proposal would refuse. It too reads the classes anew. */
  refusalOf(wired: WiredClass, { members, into }: Proposal): string | undefined {
    const { model } = this;
    const judged = model.get(Extractions).judge(sameClass(model, wired)!, members);
    const written = isObjection(judged) ? judged : writeExtraction(model, judged, into);
    return isObjection(written) ? written.message : undefined;
  }

  private search(wired: WiredClass, writes: boolean): Splitting {
    const { model } = this;
    const extractions = model.get(Extractions);
    const parts = model.get(Parts).of(wired);
    const proposals: Proposal[] = [];
    const obstacles: string[] = [];
    // No two proposals move the same code, so that they can be followed one after the other.
    const pinned = new Set(parts.filter(isTied));
    const refused = new Set<string>();
    const next = (): Group | undefined =>
      groupsOf(parts, (part) => pinned.has(part)).find(({ members }) => !refused.has(members.join()));
    // Where all groups are tied to the class, the judge says by what.
    for (let group = next() ?? groupsOf(parts, () => false).at(0); group; group = next()) {
      const owner = (writes && sameClass(model, wired)) || wired;
      const judged = extractions.judge(owner, group.members);
      const taken = new Set(proposals.map(({ into }) => into));
      const proposal = isObjection(judged) ? undefined : proposalOf(model, judged, taken);
      const obstacle = isObjection(judged) ? judged.message : writes ? this.refusalOf(owner, proposal!) : undefined;
      if (obstacle) obstacles.push(obstacle);
      else proposals.push(proposal!);
      refused.add(group.members.join());
      const blamed = isObjection(judged) ? judged.member : undefined;
      for (const part of group.moving) if (obstacle ? part.name === blamed : !part.isCopyable) pinned.add(part);
      if (proposals.length === MAX_PROPOSALS || obstacles.length === MAX_REFUSALS) break;
    }
    proposals.sort((a, b) => b.loses.length - a.loses.length);
    return proposals.length > 0 ? { proposals } : { proposals, obstacle: obstacles.at(0) ?? NO_GROUP };
  }
}

/** The plainest of the judge's objections: a route or job, an override, or code that needs the whole object. */
function isTied({ members, point, looseUse }: Part): boolean {
  return (
    looseUse !== undefined ||
    members.some(({ decorators, isOverride }) => isOverride || (!point && decorators.length > 0))
  );
}

/** The class as the model has it now, after its file or another was edited in memory. */
export function sameClass(
  model: Model,
  { file, name }: { file: { path: string }; name: string },
): WiredClass | undefined {
  const facts = model.project.facts(file.path)?.classes.find((each) => each.name === name && each.binding?.topLevel);
  return facts && model.classOf(facts);
}
