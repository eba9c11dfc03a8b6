// What happens to an object's members while it is being built.
import type { WiredClass } from '../model/classes';
import { append } from '../util/collections';
import { implementingClass } from '../link/library';
import { ownMember } from '../link/types';
import type { Model } from '../model/model';
import type { ClassFacts, MemberFacts, Use, WriteFacts } from '../syntax/facts';
import { runsOnNew } from './callees';
import type { Access } from './standard-library';
import { Handoff } from './handoff';
import { type Lost, Stores } from './object-search';
import { thisInWrappers, wrappersOf } from './own-decorators';

/** One use of `this` that runs, or may run, before the constructors return. */
export interface Step {
  use: Use;
  /** The member whose code holds the use. */
  member: MemberFacts;
  /** The class whose constructor or initializer set it off. */
  phase: WiredClass;
  /** False where it runs only if a callback is called, or in code that was handed `this`. */
  certain: boolean;
  /** The step that set this member's code off. A constructor's or initializer's own steps have none. */
  via: Step | undefined;
}

export interface Trace {
  /** By member name; `*` for uses of any member. */
  reads: Map<string, Step[]>;
  writes: Map<string, Step[]>;
  /** Calls and writes whose effect may be seen outside the object. */
  effects: Step[];
}

/** Code to trace, whether it is sure to run, and the step that sets it off. */
type Pending = [code: MemberFacts, isCertain: boolean, via?: Step];

export class Construction {
  /** The construction of an instance of exactly this class, with its overrides in force. */
  readonly traceOf: (wired: WiredClass) => Trace;
  /** Only its certain steps. That is much cheaper, since `this` need not be followed into other files. */
  readonly sureTraceOf: (wired: WiredClass) => Trace;
  readonly implementationOf: (declared: ClassFacts) => ClassFacts | undefined;
  readonly wrappersOf: (wired: WiredClass) => ClassFacts[];

  constructor(private readonly model: Model) {
    this.implementationOf = model.project.memo.perObject((facts: ClassFacts) =>
      implementingClass(model.project, facts),
    );
    this.wrappersOf = model.project.memo.perObject((wired: WiredClass) => wrappersOf(model, wired.facts));
    [this.traceOf, this.sureTraceOf] = [false, true].map((isOnlySure) =>
      model.project.memo.perObject((wired: WiredClass) => {
        const tracer = new Tracer(model, wired, isOnlySure);
        for (const phase of tracer.chain.toReversed()) {
          for (const facts of [phase.facts, ...this.wrappersOf(phase)]) {
            for (const member of facts.members.filter(runsOnNew)) tracer.run(member, phase, facts === phase.facts);
          }
        }
        return tracer.trace;
      }),
    );
  }

  /** What one method or setter does when it is called on an instance of `wired`. */
  traceCall(wired: WiredClass, member: MemberFacts, isOnlySure = false): Trace {
    const tracer = new Tracer(this.model, wired, isOnlySure);
    tracer.run(member, wired, true);
    return tracer.trace;
  }
}

/** Whether a step may be skipped: it stands in a branch, a generator, or a method that a decorator may put off. */
export function isConditional({ use, member: { decorators, fn }, via }: Step): boolean {
  if (use.conditional) return true;
  return via !== undefined && (decorators.length > 0 || fn?.isGenerator === true);
}

class Tracer {
  readonly trace: Trace = { reads: new Map(), writes: new Map(), effects: [] };
  /** The class, then its ancestors. */
  readonly chain: WiredClass[];
  private readonly own: WiredClass['facts'][];
  private readonly stores = new Stores();
  private readonly visited = new Map<MemberFacts, Set<string>>();

  constructor(
    private readonly model: Model,
    wired: WiredClass,
    private readonly isOnlySure: boolean,
  ) {
    this.chain = model.hierarchy.lineage(wired);
    this.own = this.chain.flatMap(({ facts, isLibrary }) => (isLibrary ? [] : facts));
  }

  run(first: MemberFacts, phase: WiredClass, firstIsCertain: boolean): void {
    const handoff = new Handoff(this.model, this.chain, this.stores);
    const pending: Pending[] = [[first, firstIsCertain]];
    for (const next of pending) {
      const [member, isCertain, via] = next;
      const { file } = member.owner;
      if (this.isOnlySure && !isCertain) continue;
      handoff.runs(file, member);
      if (this.visit(member, `${phase.id} ${isCertain}`)) {
        for (const use of member.uses) {
          if (use.timing === 'later' || (this.isOnlySure && (use.timing !== 'now' || use.kind === 'escape'))) continue;
          const step: Step = { use, member, phase, certain: isCertain && use.timing === 'now', via };
          // In a library's method, only what it calls on the object is followed.
          if (use.kind !== 'call' && !this.model.project.isSource(file.path)) continue;
          pending.push(...(use.kind === 'escape' ? this.recordAll(step, handoff.from(file, use)) : this.record(step)));
        }
        for (const place of member.kind === 'method' && !this.isOnlySure
          ? thisInWrappers(this.model, member, this.own)
          : [])
          pending.push(...this.recordAll(stepAtName(member, phase, via), handoff.from(...place)));
      }
      // Code that never hands `this` on may still reach it through an object that stored it earlier.
      if (next === pending.at(-1) && this.stores.roles.size > 0)
        pending.push(...this.recordAll(stepAtName(first, phase, undefined), handoff.readBack()));
    }
  }

  private visit(member: MemberFacts, context: string): boolean {
    const contexts = this.visited.get(member) ?? new Set();
    this.visited.set(member, contexts);
    return contexts.size < contexts.add(context).size;
  }

  /** Returns the code that the step sets off. */
  private record(step: Step): Pending[] {
    const { use, member, certain } = step;
    if (use.kind === 'effect') {
      if (use.name === '' || this.isDependency(use.name)) this.trace.effects.push(step);
      return [];
    }
    append(use.kind === 'write' ? this.trace.writes : this.trace.reads, use.name, step);
    if (use.isDeferredCallback) return [];
    const from = use.viaSuper
      ? this.chain.findIndex(
          ({ facts, isLibrary }) => facts === member.owner || (isLibrary && facts.name === member.owner.name),
        ) + 1
      : 0;
    const found = this.code(use.name, from, use.kind === 'write');
    if (use.kind === 'call' && !found.some(({ body }) => body) && this.mayBePlanted(use.name))
      append(this.trace.reads, '*', { ...step, use: { ...use, name: '*', tolerant: true, conditional: true } });
    // A method that is read and not called is being handed to someone who may call it.
    const isRun = ({ kind }: MemberFacts): boolean => use.kind === 'call' || kind === 'getter' || kind === 'setter';
    return [
      ...found.map((code): Pending => [code, certain && isRun(code), step]),
      ...this.overridesInWrappers(use.name).map((code): Pending => [code, false, step]),
    ];
  }

  private overridesInWrappers(name: string): MemberFacts[] {
    return this.chain
      .flatMap(this.model.get(Construction).wrappersOf)
      .flatMap(({ members }) => members.filter((member) => member.name === name && member.fn && !member.isStatic));
  }

  /** Whether a method with no body in the class comes from a copied mixin, or from a write to the prototype. */
  private mayBePlanted(name: string): boolean {
    const own = this.chain.filter(({ isLibrary }) => !isLibrary);
    const isDeclared = this.chain.some(({ facts }) => ownMember(facts, name));
    const plantsIt = ({ name: written, object }: WriteFacts): boolean =>
      written === name && object.kind === 'member' && object.name === 'prototype';
    return own.some(({ facts, file }) => (facts.binding?.declaredType && !isDeclared) || file.writes.some(plantsIt));
  }

  private code(name: string, from: number, isWrite: boolean): MemberFacts[] {
    const named = ({ members }: ClassFacts): MemberFacts[] =>
      members.filter((member) => member.name === name && !member.isStatic && !member.isAbstract);
    for (const { facts, isLibrary } of this.chain.slice(from)) {
      const declared = named(facts);
      if (declared.length === 0) continue;
      const implementation =
        isLibrary && declared[0].kind === 'method' && this.model.get(Construction).implementationOf(facts);
      return (implementation ? named(implementation) : declared).filter(
        (member) => member.fn && (member.kind === 'setter') === isWrite,
      );
    }
    return [];
  }

  private isDependency(name: string): boolean {
    return this.chain.some(({ parameters }) => parameters?.some((point) => point.name === name));
  }

  /** Records what other code does with the object. Returns the code that this sets off. */
  private recordAll(handing: Step, results: (Access | Lost)[]): Pending[] {
    const step = { ...handing, certain: false };
    return results
      .flatMap((result) => {
        if (result.kind !== 'lost') {
          append(result.kind === 'write' ? this.trace.writes : this.trace.reads, result.name, step);
          return [...this.code(result.name, 0, result.kind === 'write'), ...this.overridesInWrappers(result.name)];
        }
        // Unseen code may call any public method. The project's own also knows the names of the public fields.
        const open = this.chain
          .flatMap(({ facts }) => facts.members)
          .filter(({ isStatic, kind }) => !isStatic && kind !== 'constructor')
          .filter(({ name, accessibility = 'public' }) => accessibility === 'public' && !name.startsWith('#'));
        if (result.inProject) for (const { name, fn } of open) if (!fn) append(this.trace.reads, name, step);
        return open.filter(({ fn }) => fn);
      })
      .map((code) => [code, false, step]);
  }
}

/** Stands for uses that are written outside the member, in code that it runs. */
function stepAtName(member: MemberFacts, phase: WiredClass, via: Step | undefined): Step {
  const use: Use = {
    ...member.nameRange,
    kind: 'escape',
    name: '',
    timing: 'maybe',
    tolerant: true,
    viaSuper: false,
    conditional: true,
  };
  return { use, member, phase, certain: false, via };
}
