// Decides whether methods can move to a new service, and what else that changes. It prints nothing.
import { Construction } from '../../../wiring/analysis/construction';
import { toolchainOf } from '../../../wiring/analysis/toolchain';
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { callerObjection } from './callers';
import { classObjection, memberObjection } from './class-checks';
import { newCallsOf, switchedConsumers } from './consumers';
import { declarationsFor } from './declarations';
import { delegateObjection } from './delegates';
import { type Division, calledFromClass, divide, leaving } from './division';
import type { Extraction } from './extraction';
import { lifetimeObjection, orderObjection, pointsOf } from './lifetimes';
import { listingsOf } from './listings';
import type { Listing } from './lists';
import { markerObjection } from './marker';
import { canImportBeside } from './naming';
import { type Objection, isObjection, objection } from './objection';
import { outsideObjection } from './outside-uses';
import { Parts } from './parts';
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
      owner,
      cyclic.map(({ point }) => point),
    );
    const refused =
      memberObjection(model, container, division) ??
      formObjection(model, container, division, form) ??
      delegateObjection(division) ??
      lifetimeObjection(model, container, division) ??
      orderObjection(model, container, division) ??
      unbuiltObjection(model, container, division) ??
      outsideObjection(model, division) ??
      callerObjection(model, division);
    const declarations = refused ?? declarationsFor(model, division);
    if (isObjection(declarations)) return declarations;
    const edited: { file: FileFacts }[] = [
      owner,
      ...listings.filter(({ kind }) => kind !== 'double'),
      ...newCallsOf(model, owner),
    ];
    const outside = edited.find(({ file }) => !inScope(file.path));
    if (outside) return objection(undefined, 'A file that would have to change is outside this run.', outside.file);
    const far = edited.find(({ file }) => !canImportBeside(model, file, owner.file));
    if (far)
      return objection(
        undefined,
        `Another package builds ${owner.name}, and could not import the new service.`,
        far.file,
      );
    const canAlias = listings.every(({ file }) => inScope(file.path) && canImportBeside(model, file, owner.file));
    const loses = pointsOf(leaving(division));
    const isInCycle = cyclic.length > 0;
    const hasForward = graph.injectionsOf(owner).some(({ request }) => request.forward);
    // An arrow function keeps the object that was built apart, which gets no injected field and shares no later write.
    const arrow =
      container.forwardCycles &&
      (isInCycle || hasForward) &&
      division.moving.find(
        ({ members: [member], isPublic, uses }) =>
          member?.kind === 'field' &&
          member.fn &&
          ((isPublic && form === 'field') || uses.some(({ kind }) => kind === 'write')),
      );
    if (arrow)
      return objection(
        arrow.name,
        `${arrow.name} is an arrow function, whose this is a copy in a class with a forward reference. Make it a method first.`,
        owner.file,
        arrow.members[0],
      );
    if (isInCycle && container.forwardCycles && !survivesCopying(owner) && !hasForward)
      return objection(
        undefined,
        `${owner.name} would need a forward reference, which breaks its arrow functions and #private members.`,
        owner.file,
        owner.facts,
      );
    let switched: Extraction['switched'] | undefined;
    return {
      ...division,
      container,
      needs,
      loses,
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
    const movable = (): string[] => names.filter((name) => this.grown(owner, [name], inScope));
    return (
      this.grown(owner, names, inScope) ??
      (names.length > 1 && movable().length > 0 ? this.grown(owner, movable(), inScope) : undefined)
    );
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

/** The class gets the service as it gets its other dependencies. Only a field keeps a cycle of fields working. */
function formFor(model: Model, owner: WiredClass, cyclic: InjectionPoint[]): Extraction['form'] {
  const forms = pointsOf(model.get(Parts).of(owner)).map(({ form }) => form);
  if (cyclic.some(({ form }) => form === 'field')) return 'field';
  if (forms.includes('parameter')) return 'parameter';
  if (forms.includes('function')) return 'function';
  if (!forms.includes('field') && (owner.facts.ctor || !owner.facts.base)) return 'parameter';
  return model.get(Graph).containerOf(owner)!.injectFunctions ? 'function' : 'field';
}

function formObjection(
  model: Model,
  container: Container,
  division: Division,
  form: Extraction['form'],
): Objection | undefined {
  const { owner, named } = division;
  const { file, facts } = owner;
  const toolchain = toolchainOf(model, file);
  if (
    form === 'parameter' &&
    (toolchain.parameterDecorators === false || facts.ctor?.fn?.parameters.some(({ isRest }) => isRest))
  )
    return objection(undefined, `${owner.name} cannot take another parameter.`, file, facts.ctor);
  if (form === 'field' && container.forms.field !== 'works')
    return objection(
      undefined,
      `${owner.name} inherits its constructor. Give it one of its own first.`,
      file,
      facts.nameRange,
    );
  const [call] = form === 'field' ? newCallsOf(model, owner) : [];
  if (call)
    return objection(
      undefined,
      `${owner.name} is built with new, which would leave the new service's field unset.`,
      call.file,
      call,
    );
  const { reads } = model.get(Construction).traceOf(owner);
  const isSet = (step: { phase: WiredClass; via?: unknown; member: { kind: string } }): boolean => {
    if (form === 'field' || step.phase !== owner) return false;
    const root = (each: typeof step): typeof step => (each.via ? root(each.via as typeof step) : each);
    // Fields that the language defines come before the constructor's parameter properties.
    return form === 'function' || toolchain.defineFields === false || root(step).member.kind === 'constructor';
  };
  const callers = facts.base ? named : calledFromClass(division);
  const early = callers
    .flatMap(({ name }) => reads.get(name) ?? [])
    .find((step) => !isSet(step) && division.moving.every((part) => !part.members.includes(step.member)));
  return (
    early &&
    objection(
      early.use.name,
      `${early.use.name} is called while ${owner.name} is built, before the new service is there.`,
      early.member.owner.file,
      early.use,
    )
  );
}

/** Nest builds a class that has a forward reference apart, and copies its fields into the object that it hands out. */
export function survivesCopying({ facts, members }: WiredClass): boolean {
  const isInjected = (name: string): boolean => members.some((point) => point.name === name && !point.parameter);
  return facts.members.every(
    ({ name, kind, isStatic, uses }) =>
      isStatic ||
      (!name.startsWith('#') &&
        (kind === 'method' ||
          kind === 'getter' ||
          kind === 'setter' ||
          uses.every(
            (use) =>
              use.kind !== 'escape' &&
              !isInjected(use.name) &&
              (use.kind !== 'write' || (kind === 'constructor' && use.timing === 'now')),
          ))),
  );
}
