// Setters with no decorator, through which production code completes a service.
import path from 'node:path';
import { classNamedBy, instanceBehind, isLookup, packageBehind } from '../../wiring/analysis/receivers';
import { Writes, holdersIn } from '../../wiring/analysis/writes';
import { Graph } from '../../wiring/graph/graph';
import { Registrations } from '../../wiring/graph/registrations';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import type {
  CallExpr,
  ClassFacts,
  Expr,
  FileFacts,
  FunctionFacts,
  MemberFacts,
  Use,
  WriteFacts,
} from '../../wiring/syntax/facts';
import { hasThrow } from '../../wiring/syntax/occurrences';
import { isType, treeOf, wrapped } from '../../wiring/syntax/tree';
import { Services } from '../shared/services';
import { setsItself } from '../shared/unset-fields';
import { Collaborators } from './collaborators';

export interface HandCalledSetter {
  setter: MemberFacts;
  field: string;
  /** The class, or else the file, that calls it. */
  caller: string;
  /** The class that is handed in, where it depends on the setter's own. */
  cycleThrough: WiredClass | undefined;
}

/** One call of a setter, or one assignment to it. */
interface Handover {
  value: Expr | undefined;
  fn: FunctionFacts | undefined;
  file: FileFacts;
}

export class HandCalledSetters {
  constructor(private readonly model: Model) {}

  *in(file: FileFacts): Iterable<HandCalledSetter> {
    const { model } = this;
    const reported = new Set<MemberFacts>();
    for (const write of file.writes) {
      const index = storedParameter(write);
      const owner = index < 0 ? undefined : model.get(Services).running(write.fn);
      if (!owner) continue;
      const setter = write.fn!.member!;
      if (reported.has(setter) || !onlyStores(setter) || !this.isOnlySource(owner, write)) continue;
      // Several callers choose between collaborators, which one injection could not do.
      const [handover, ...others] = this.handovers(owner, setter, index).filter((each) => !model.isTest(each.file));
      const given = handover && this.collaboratorIn(handover);
      if (!given || others.some((other) => this.collaboratorIn(other) !== given)) continue;
      if (!this.isRequired(owner, write.name)) continue;
      reported.add(setter);
      const caller = handover.fn?.member?.owner.name ?? path.basename(handover.file.path);
      const wired = given === true ? undefined : model.classOf(given);
      yield {
        setter,
        field: write.name,
        caller,
        cycleThrough: wired && this.dependsOn(wired, owner) ? wired : undefined,
      };
    }
  }

  /** The field has no default, is not injected, and is assigned nowhere else. */
  private isOnlySource(owner: WiredClass, write: WriteFacts): boolean {
    const { model } = this;
    const { name } = write;
    const field = owner.facts.members.find((member) => member.name === name && member.kind === 'field');
    if (!field || field.decorators.length > 0) return false;
    if (!owner.facts.members.some(({ uses }) => uses.some((use) => use.name === name && use.kind !== 'write')))
      return false;
    if (model.hierarchy.withRelatives(owner).some((each) => setsItself(each, name))) return false;
    return model.get(Writes).to(owner, field, (other) => other !== write && !model.isTest(other.file)).length === 0;
  }

  private handovers(owner: WiredClass, setter: MemberFacts, index: number): Handover[] {
    const { model } = this;
    const isOwner = (object: Expr): boolean => {
      const instance = instanceBehind(model, object);
      return instance?.kind === 'class' && model.hierarchy.lineage(model.classOf(instance.facts)).includes(owner);
    };
    if (setter.kind === 'setter')
      return model
        .get(Writes)
        .to(owner, setter, ({ object }) => isOwner(object))
        .map(({ value, fn, file }) => ({ value: value?.value, fn, file }));
    return model
      .get(Services)
      .callsNamed(setter.name)
      .filter(({ callee }) => callee.kind === 'member' && isOwner(callee.object))
      .map(({ args, fn, file }) => ({ value: args[index], fn, file }));
  }

  /** The class of what is handed in, if a container could give the same object. True where only its token is known. */
  private collaboratorIn({ value, fn }: Handover): ClassFacts | true | undefined {
    const { model } = this;
    while (
      value?.kind === 'name' &&
      value.binding?.kind === 'variable' &&
      !value.binding.assigned &&
      value.binding.init?.kind !== 'name'
    )
      value = value.binding.init;
    if (!value) return undefined;
    const services = model.get(Services);
    const caller = services.running(fn);
    const instance = instanceBehind(model, value);
    const facts = instance?.kind === 'class' ? instance.facts : undefined;
    if (value.kind === 'this') return caller && this.isSingleton(caller) ? caller.facts : undefined;
    if (value.kind === 'new')
      return !caller && facts && model.get(Collaborators).talksOutside(facts) ? facts : undefined;
    const injected = caller ? services.injectedParameters(caller) : [];
    const isInjected =
      value.kind === 'member'
        ? value.object.kind === 'this' &&
          caller !== undefined &&
          holdersIn(caller, injected).some(({ declaration }) => declaration.name === value.name)
        : value.kind === 'name' && injected.some(({ parameter }) => parameter!.binding === value.binding);
    // A service that is built anew for each consumer would not be the caller's.
    if (isInjected) return !facts || this.isSingleton(model.classOf(facts)) ? (facts ?? true) : undefined;
    return value.kind === 'call' && this.isLookup(value) ? (facts ?? true) : undefined;
  }

  /** Also `app.get(Mailer)` in start-up code, which the model does not count among a service's lookups. */
  private isLookup(call: CallExpr): boolean {
    const { model } = this;
    const lookup = model.lookupsIn(call.file).find((each) => each.call === call);
    if (lookup) return lookup.hasFixedKey;
    if (call.callee.kind !== 'member' || !isLookup(model, call)) return false;
    const origin = packageBehind(model, call.callee.object);
    return (
      classNamedBy(model, call.args[0]) !== undefined ||
      (origin !== undefined && model.decorators.containerOf(origin) !== undefined)
    );
  }

  private isSingleton(wired: WiredClass): boolean {
    const graph = this.model.get(Graph);
    return graph.buildersOf(wired).every((each) => graph.scopeOf(each) === 'singleton');
  }

  /** Its methods are called, and no code allows for its absence. */
  private isRequired(owner: WiredClass, field: string): boolean {
    const reads = this.model.hierarchy
      .withDescendants(owner)
      .flatMap(({ facts, file }) =>
        facts.members.flatMap(({ uses }) =>
          uses.flatMap((use) => (use.kind === 'read' && use.name === field ? absenceAt(file, use) : [])),
        ),
      );
    return reads.includes('throws') && !reads.includes('allowed');
  }

  private dependsOn(first: WiredClass, wanted: WiredClass): boolean {
    const { model } = this;
    const reached = new Set([first]);
    for (const wired of reached)
      for (const { token } of model
        .get(Graph)
        .dependenciesOf(wired)
        .map(({ request }) => request)) {
        if (token?.class) reached.add(model.classOf(token.class));
        for (const each of token ? model.get(Registrations).ofToken(token) : [])
          if (each.target) reached.add(each.target);
      }
    return reached.has(wanted);
  }
}

/** Which of a method's own parameters `this.field = parameter` stores, or -1. */
function storedParameter({ object, value, fn }: WriteFacts): number {
  const stored = value?.value;
  if (object.kind !== 'this' || stored?.kind !== 'name' || !fn || fn.member?.fn !== fn) return -1;
  if (fn.member.kind === 'constructor') return -1;
  return fn.parameters.findIndex(
    ({ binding, type, decorators }) =>
      binding === stored.binding && decorators.length === 0 && type?.kind !== 'keyword' && type?.kind !== 'array',
  );
}

/** A method that does more than store its parameters, and perhaps `return this`, is not a setter. */
function onlyStores({ fn, body, decorators, owner }: MemberFacts): boolean {
  const stores = owner.file.writes.filter((write) => write.fn === fn && storedParameter(write) >= 0);
  const isPlain = (start: number): boolean => stores.some((write) => write.start === start);
  const others = body?.statements.filter(({ start }) => !isPlain(start));
  return decorators.length === 0 && others?.length === fn!.returns.filter(({ kind }) => kind === 'this').length;
}

/** What a read does while the field is unset. */
function absenceAt(file: FileFacts, use: Use): 'throws' | 'allowed' | 'passed on' {
  if (!use.tolerant) return 'throws';
  let { parent } = wrapped(treeOf(file).at(use));
  // In a `try`, which the facts count as tolerant.
  if (isType(parent, 'MemberExpression')) return parent.optional ? 'allowed' : 'throws';
  if (isType(parent, 'CallExpression', 'NewExpression', 'ReturnStatement', 'Property')) return 'passed on';
  // `if (!this.mailer) throw new Error()`
  if (!isType(parent, 'UnaryExpression', 'BinaryExpression')) return 'allowed';
  const isAbsent = parent.operator === '!' || parent.operator === '===' || parent.operator === '==';
  parent = parent.parent;
  return isAbsent && isType(parent, 'IfStatement') && hasThrow(file, parent.consequent) ? 'throws' : 'allowed';
}
