// Which objects talk to the world outside the program: the network, a database, the disk or another process.
import { bindingOf } from '../../wiring/link/symbols';
import { soleType } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { CallExpr, ClassFacts, FunctionFacts, MemberFacts, TypeFacts } from '../../wiring/syntax/facts';
import { callsWithin } from '../../wiring/syntax/ranges';
import { type Kept, callsOn, keptIn } from './kept';
import { CLIENT_NAME, type Named, connects, foreignName, isClient } from './packages';

const LOG_METHODS = new Set(['log', 'info', 'warn', 'error', 'debug', 'verbose', 'trace', 'fatal']);
const STAND_IN_NAME = /Mock|Fake|Stub|Memory|Noop/;
/** How many of the project's classes and functions may lie between an object and the outside. */
const MAX_STEPS = 2;

export class Collaborators {
  readonly talksOutside: (facts: ClassFacts) => boolean;

  constructor(private readonly model: Model) {
    this.talksOutside = model.project.memo.perObject((facts: ClassFacts) => this.classTalks(facts, MAX_STEPS));
  }

  /** The collaborator that a kept value is, if it is made on the spot. */
  madeBy(kept: Kept, steps?: number): Named | undefined {
    const call = kept.value;
    if (call.kind !== 'new' && call.kind !== 'call') return undefined;
    const named = foreignName(this.model, call.callee);
    if (named) return isClient(named, call, kept) ? { ...named, name: labelOf(call, named) } : undefined;
    const made = this.classMadeBy(call);
    if (!made || made === kept.member.owner) return undefined;
    return (steps === undefined ? this.talksOutside(made) : this.classTalks(made, steps))
      ? { name: made.name }
      : undefined;
  }

  /** The instance members that the project declares for a class, inherited ones too. */
  membersOf(facts: ClassFacts): MemberFacts[] {
    return this.lineage(facts).flatMap(({ members }) => members.filter(({ isStatic }) => !isStatic));
  }

  isLogger(facts: ClassFacts): boolean {
    const levels = new Set(this.membersOf(facts).flatMap(({ name }) => (LOG_METHODS.has(name) ? name : [])));
    return facts.name.endsWith('Logger') || levels.size >= 3;
  }

  private lineage(facts: ClassFacts): ClassFacts[] {
    const { hierarchy, classOf } = this.model;
    return hierarchy.lineage(classOf(facts)).flatMap((each) => (each.isLibrary ? [] : each.facts));
  }

  /** `new Client()`, or a static `Client.create()` that returns one. */
  private classMadeBy(call: CallExpr): ClassFacts | undefined {
    const { values, project } = this.model;
    const callee = values.value(call.callee);
    if (callee.kind === 'class') return project.isSource(callee.facts.file.path) ? callee.facts : undefined;
    const [returned, ...others] = callee.kind === 'function' ? callee.fn.returns : [];
    const isNew = returned?.kind === 'new' && others.length === 0 && !foreignName(this.model, returned.callee);
    const made = isNew ? values.value(returned.callee) : undefined;
    return made?.kind === 'class' ? made.facts : undefined;
  }

  private classTalks(facts: ClassFacts, steps: number): boolean {
    if (steps < 0 || this.isLogger(facts)) return false;
    const lineage = this.lineage(facts);
    const base = lineage.at(-1)?.base;
    const inherited = base && foreignName(this.model, base);
    if (inherited && isClientType(inherited)) return true;
    const methods = this.membersOf(facts).filter(({ fn, kind }) => fn && kind !== 'constructor');
    if (methods.length === 0) return false;
    return (
      (CLIENT_NAME.test(facts.name) && !STAND_IN_NAME.test(facts.name)) ||
      methods.some(({ fn }) => this.codeTalks(fn!, steps)) ||
      lineage.some((each) => this.holdsClient(each, steps))
    );
  }

  private codeTalks(fn: FunctionFacts, steps: number): boolean {
    return callsWithin(fn).some(({ callee, kind }) => {
      const named = foreignName(this.model, callee);
      if (named) return kind === 'new' ? isClientType(named) : connects(named);
      const helper = steps > 0 && callee.kind === 'name' ? bindingOf(this.model.symbols.of(callee)) : undefined;
      return helper?.topLevel === true && helper.init?.kind === 'function' && this.codeTalks(helper.init.fn, steps - 1);
    });
  }

  /** Whether it makes a client, or calls one that its constructor is given. */
  private holdsClient(facts: ClassFacts, steps: number): boolean {
    const held = [...facts.members, ...(facts.ctor?.fn?.parameters ?? [])];
    return (
      keptIn(facts).some((kept) => this.madeBy(kept, steps - 1)) ||
      held.some(({ name, type }) => type && callsOn(facts, name).length > 0 && this.typeTalks(type, steps - 1))
    );
  }

  private typeTalks(written: TypeFacts, steps: number): boolean {
    const type = soleType(written);
    if (type?.kind !== 'reference') return false;
    const named = foreignName(this.model, type.name);
    if (named) return isClientType(named);
    const instance = this.model.types.instance(type);
    return instance?.kind === 'class' && this.classTalks(instance.facts, steps);
  }
}

function isClientType(named: Named): boolean {
  return named.package
    ? CLIENT_NAME.test(named.name) || (connects(named) && !named.name.endsWith('Id'))
    : connects(named);
}

/** A function's name, such as `create`, would say little. */
function labelOf(call: CallExpr, named: Named): string {
  return call.kind === 'new' ? named.name : `${named.package} client`;
}
