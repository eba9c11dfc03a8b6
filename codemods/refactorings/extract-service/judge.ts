// Decides whether methods can move to a new service, and what else that changes. It prints nothing.
import { Graph } from '../../../wiring/graph/graph';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { buildOrderObjection, setupOrderObjection } from './build-order';
import { callerObjection, newCallsOf } from './callers';
import { classObjection, memberObjection } from './class-checks';
import { copyingObjection } from './copying';
import { declarationsFor } from './declarations';
import { delegateObjection } from './delegates';
import { divide, leaving } from './division';
import type { Extraction } from './extraction';
import { formFor, formObjection } from './form';
import { lifetimeObjection } from './lifetimes';
import { listingsOf } from './listings';
import type { Listing } from './lists';
import { markerObjection } from './marker';
import { canImportBeside } from './naming';
import { type Objection, isObjection, objection } from './objection';
import { outsideObjection } from './outside-uses';
import { pointsOf } from './parts';
import { switchedConsumers } from './switching';
import { unbuiltObjection } from './unbuilt';

/** More rounds of adding what shares state would move most of any class. */
const MAX_ROUNDS = 12;

export class Extractions {
  /** What holds for any choice of members. */
  private readonly ofClass: (wired: WiredClass) => Listing[] | Objection;

  constructor(private readonly model: Model) {
    this.ofClass = model.project.memo.perObject(
      (wired: WiredClass) =>
        classObjection(model, wired) ??
        markerObjection(model, wired) ??
        listingsOf(model, model.get(Graph).containerOf(wired)!, wired),
    );
  }

  /** Why nothing at all can be extracted from the class. */
  objectionTo(wired: WiredClass): Objection | undefined {
    const listings = this.ofClass(wired);
    return isObjection(listings) ? listings : undefined;
  }

  judge(
    owner: WiredClass,
    names: readonly string[],
    inScope = (file: string): boolean => this.model.project.isWritable(file),
  ): Extraction | Objection {
    const { model } = this;
    const listings = this.ofClass(owner);
    if (isObjection(listings)) return overrideAmong(model, owner, names) ?? listings;
    const division = divide(model, owner, names);
    if (isObjection(division)) return division;
    const graph = model.get(Graph);
    const container = graph.containerOf(owner)!;
    const needs = pointsOf(division.moving);
    const cyclic = graph
      .injectionsOf(owner)
      .filter((each) => needs.includes(each.point) && graph.cycles.isInCycle(owner, each));
    const form = formFor(
      model,
      container,
      owner,
      cyclic.some(({ point }) => point.form === 'field'),
    );
    const refused =
      memberObjection(model, container, division) ??
      formObjection(model, container, division, form) ??
      delegateObjection(division) ??
      lifetimeObjection(model, container, division) ??
      setupOrderObjection(model, division) ??
      buildOrderObjection(model, container, division) ??
      unbuiltObjection(model, container, division) ??
      outsideObjection(model, division) ??
      callerObjection(model, division);
    const declarations = refused ?? declarationsFor(model, division);
    if (isObjection(declarations)) return declarations;
    const isInCycle = cyclic.length > 0;
    const unwritable =
      fileObjection(model, owner, listings, inScope) ?? copyingObjection(model, container, division, form, isInCycle);
    if (unwritable) return unwritable;
    // A consumer that switches needs each test double of the class to stand for the new service too.
    const canAlias = listings.every(({ file }) => inScope(file.path) && canImportBeside(model, file, owner.file));
    let switched: Extraction['switched'] | undefined;
    return {
      ...division,
      container,
      needs,
      loses: pointsOf(leaving(division)),
      form,
      isInCycle,
      declarations,
      listings,
      // It reads every consumer, which a proposal has no need of.
      get switched() {
        return (switched ??= canAlias ? switchedConsumers(model, container, division, inScope) : []);
      },
    };
  }

  /** These methods, with those that cannot stay behind. Undefined where no such set can move, or nothing would stay. */
  grown(owner: WiredClass, names: readonly string[], inScope?: (file: string) => boolean): Extraction | undefined {
    const wanted = new Set(names);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const judged = this.judge(owner, [...wanted], inScope);
      if (!isObjection(judged)) return judged.staying.some(({ kind }) => kind === 'method') ? judged : undefined;
      if (!judged.alsoNeeds) break;
      for (const name of judged.alsoNeeds) wanted.add(name);
    }
    return undefined;
  }

  /** The nearest choice that works: all of these with what they need, or else those that can move. */
  alternativeTo(
    owner: WiredClass,
    names: readonly string[],
    inScope: (file: string) => boolean,
  ): Extraction | undefined {
    const all = this.grown(owner, names, inScope);
    if (all || names.length === 1) return all;
    const movable = names.filter((name) => this.grown(owner, [name], inScope));
    return movable.length > 0 ? this.grown(owner, movable, inScope) : undefined;
  }
}

/** A subclass rules out any extraction. Where it overrides a named method, that is the clearer thing to say. */
function overrideAmong(model: Model, owner: WiredClass, names: readonly string[]): Objection | undefined {
  const member = model.hierarchy
    .descendants(owner)
    .flatMap(({ facts }) => facts.members)
    .find(({ name }) => names.includes(name));
  return member && objection(member.name, `${member.owner.name} overrides ${member.name}.`, member.owner.file, member);
}

/** Each file that builds the class must be edited, and import the new service. */
function fileObjection(
  model: Model,
  owner: WiredClass,
  listings: Listing[],
  inScope: (file: string) => boolean,
): Objection | undefined {
  const builders = [...listings.filter(({ kind }) => kind !== 'double'), ...newCallsOf(model, owner)];
  const files: FileFacts[] = [owner, ...builders].map(({ file }) => file);
  const outside = files.find(({ path }) => !inScope(path));
  if (outside) return objection(undefined, 'A file that would have to change is outside this run.', outside);
  const far = files.find((file) => !canImportBeside(model, file, owner.file));
  return (
    far && objection(undefined, `Another package builds ${owner.name}, and could not import the new service.`, far)
  );
}
