// What happens to an object's members while it is being built.
import type { WiredClass } from '../model/classes';
import { append } from '../util/collections';
import { implementingClass } from '../link/library';
import { ownMember } from '../link/types';
import type { Model } from '../model/model';
import { usesByDecorators, wrappersOf } from './own-decorators';
import type { Binding, CallExpr, ClassFacts, FunctionFacts, MemberFacts, Use, WriteFacts } from '../syntax/facts';

/** One use of `this` that runs, or may run, before the constructors return. */
export interface Step {
  use: Use;
  /** The member whose code holds the use. */
  member: MemberFacts;
  /** The class whose constructor or initializer set it off. */
  phase: WiredClass;
  /** False where it hangs on a callback, or on code that was handed `this`. */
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

/** Globals that look at, or fill in, every member of an object. */
const REFLECTS =
  /^(JSON\.stringify|console\.\w+|structuredClone|(Object|Reflect)\.(keys|values|entries|ownKeys|getOwnProperty\w+))$/;
const WALKS = /(?:\bin\s+|\.\.\.)([\w$]+)\b(?![.[])/g;
const FILLS = /^Object\.(assign|freeze|seal|preventExtensions|defineProperties)$/;

export class Construction {
  /** The construction of an instance of exactly this class, with its overrides in force. */
  readonly traceOf: (wired: WiredClass) => Trace;
  readonly implementationOf: (declared: ClassFacts) => ClassFacts | undefined;
  readonly wrappersOf: (wired: WiredClass) => ClassFacts[];

  constructor(private readonly model: Model) {
    this.implementationOf = model.project.memo.perObject((facts: ClassFacts) =>
      implementingClass(model.project, facts),
    );
    this.wrappersOf = model.project.memo.perObject((wired: WiredClass) => wrappersOf(model, wired.facts));
    this.traceOf = model.project.memo.perObject((wired: WiredClass) => {
      const tracer = new Tracer(model, wired);
      for (const phase of tracer.chain.toReversed()) {
        for (const facts of [phase.facts, ...this.wrappersOf(phase)]) {
          for (const member of facts.members) {
            const runs = member.kind === 'constructor' || (!member.isStatic && member.initializer && !member.fn);
            if (runs) tracer.run(member, phase, facts === phase.facts);
          }
        }
      }
      return tracer.trace;
    });
  }

  /** What one method or setter does when it is called on an instance of `wired`. */
  traceCall(wired: WiredClass, member: MemberFacts): Trace {
    const tracer = new Tracer(this.model, wired);
    tracer.run(member, wired, true);
    return tracer.trace;
  }
}

/** Whether a step may be skipped: it stands in a branch, a generator, or a method that a decorator may put off. */
export function isConditional({ use, member: { decorators, owner, start, nameRange }, via }: Step): boolean {
  if (use.conditional) return true;
  return via !== undefined && (decorators.length > 0 || /\*\s*$/.test(owner.file.text.slice(start, nameRange.start)));
}

class Tracer {
  readonly trace: Trace = { reads: new Map(), writes: new Map(), effects: [] };
  /** The class, then its ancestors. */
  readonly chain: WiredClass[];
  private readonly visited = new Map<MemberFacts, Set<string>>();

  constructor(
    private readonly model: Model,
    wired: WiredClass,
  ) {
    this.chain = [wired, ...model.hierarchy.ancestors(wired)];
  }

  run(first: MemberFacts, phase: WiredClass, firstIsCertain: boolean): void {
    const pending: [MemberFacts, boolean, Step?][] = [[first, firstIsCertain]];
    for (const [member, isCertain, via] of pending) {
      const uses = member.kind === 'method' ? [...member.uses, ...this.usesAround(member)] : member.uses;
      if (uses.length === 0 || !this.visit(member, `${phase.id} ${isCertain}`)) continue;
      for (const use of uses) {
        if (use.timing === 'later') continue;
        const step: Step = { use, member, phase, certain: isCertain && use.timing === 'now', via };
        for (const [code, certain] of this.record(step)) pending.push([code, certain, step]);
      }
    }
  }

  private usesAround(method: MemberFacts): Use[] {
    const own = this.chain.flatMap(({ facts, isLibrary }) => (isLibrary ? [] : facts));
    return usesByDecorators(this.model, method, own);
  }

  private visit(member: MemberFacts, context: string): boolean {
    const contexts = this.visited.get(member) ?? new Set();
    this.visited.set(member, contexts);
    return contexts.size < contexts.add(context).size;
  }

  /** Returns the code that the step sets off. */
  private record(step: Step): [MemberFacts, boolean][] {
    const { use, member, certain } = step;
    // In a library's method, only what it calls on the object is followed.
    if (use.kind !== 'call' && !this.model.project.isSource(member.owner.file.path)) return [];
    if (use.kind === 'escape') return this.escape(step).map((code) => [code, false]);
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
      ...found.map((code): [MemberFacts, boolean] => [code, certain && isRun(code)]),
      ...this.overridesInWrappers(use.name).map((code): [MemberFacts, boolean] => [code, false]),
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

  /** `this` is handed to other code, which can reach its public members. */
  private escape(step: Step): MemberFacts[] {
    const { call } = step.use;
    const callee = call && this.model.symbols.of(call.callee);
    if (callee?.kind === 'external' && !callee.module) {
      const isTarget = call?.args[0]?.kind === 'this';
      if (REFLECTS.test(callee.path) || (callee.path === 'Object.assign' && !isTarget))
        append(this.trace.reads, '*', { ...step, certain: false });
      else if (FILLS.test(callee.path))
        for (const name of this.filledNames(step)) append(this.trace.writes, name, step);
      return [];
    }
    const accessed =
      call && this.receiver(call)?.parameters[call.args.findIndex((arg) => arg.kind === 'this')]?.binding;
    const names = accessed ? (accessed.accessed ?? []) : ['*'];
    const seesAll = accessed !== undefined && names.includes('*') && this.isEnumerated(accessed);
    for (const name of names) if (name !== '*' || seesAll) append(this.trace.reads, name, { ...step, certain: false });
    if (!names.includes('*')) return names.flatMap((name) => this.code(name, 0, false));
    return this.chain.flatMap(({ facts }) =>
      facts.members.filter(
        (member) =>
          member.fn &&
          !member.isStatic &&
          member.kind !== 'constructor' &&
          (member.accessibility ?? 'public') === 'public',
      ),
    );
  }

  /** Whether a function goes through all the members of its parameter, or hands it to one that does. */
  private isEnumerated(first: Binding): boolean {
    const parameters = new Set([first]);
    for (const parameter of parameters) {
      const { file, fn, name } = parameter;
      const code = file.text.slice(fn!.start, fn!.end);
      if ([...code.matchAll(WALKS)].some(([, walked]) => walked === name)) return true;
      for (const call of file.calls) {
        const index = call.args.findIndex((arg) => arg.kind === 'name' && arg.binding === parameter);
        if (index < 0) continue;
        const callee = this.model.symbols.of(call.callee);
        if (callee.kind === 'external' && !callee.module && REFLECTS.test(callee.path)) return true;
        const next = this.receiver(call)?.parameters.at(index)?.binding;
        if (next) parameters.add(next);
      }
    }
    return false;
  }

  private filledNames({ use: { call } }: Step): string[] {
    if (call?.name !== 'assign') return ['*'];
    return call.args.slice(1).flatMap((source) => {
      if (source.kind === 'object')
        return source.entries.map(({ key }) => (key?.kind === 'literal' ? String(key.value) : '*'));
      const instance = this.model.types.instanceOf(source);
      return instance?.kind === 'shape' && instance.type.kind === 'object'
        ? instance.type.members.map(({ name }) => name || '*')
        : ['*'];
    });
  }

  private receiver(call: CallExpr): FunctionFacts | undefined {
    const fn = this.model.types.functionBehind(call);
    return fn?.hasBody ? fn : undefined;
  }
}
