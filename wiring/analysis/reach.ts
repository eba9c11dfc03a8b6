// Which classes the container may build on the way to a dependency.
import type { Request } from '../containers/requests';
import { Graph } from '../graph/graph';
import { type Registration, Registrations } from '../graph/registrations';
import { type Token, tokenOf } from '../link/tokens';
import { rootBinding } from '../link/types';
import type { Value } from '../link/values';
import type { InjectionPoint, WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { contains } from '../source/text';
import type { CallExpr, FunctionFacts, MemberFacts, TypeFacts } from '../syntax/facts';
import { Loops, firstOf } from '../util/collections';
import { Construction } from './construction';

/** What an injection point asks for. A lookup has no point. */
export interface Dependency {
  point: InjectionPoint | undefined;
  request: Request;
}

/**
 * What building a class may build in turn. The rules' graph holds only edges that are certain; a migration must
 * reckon with every edge that is possible.
 */
export class Reach {
  readonly successors: (wired: WiredClass) => WiredClass[];
  readonly loops: () => Loops<WiredClass>;
  /**
   * Whether the classes of a cycle ask for each other anywhere without a forward reference. Whether such a cycle resolves
   * depends on the container's timing, which moving any member of its classes can change.
   */
  readonly hasPlainEdge: (loop: ReadonlySet<WiredClass>) => boolean;

  /** A class's lookups, with their keys, and its calls of the project's functions, which may make some. */
  private readonly lookupsBehind: (wired: WiredClass) => { member: MemberFacts; call: CallExpr; key?: Value }[];

  constructor(private readonly model: Model) {
    this.lookupsBehind = model.project.memo.perObject(({ file, facts }: WiredClass) => {
      const isOwn = ({ fn }: CallExpr): boolean => fn?.member?.owner === facts;
      const helperCalls = file.calls.filter(
        (call) => isOwn(call) && rootBinding(call.callee)?.topLevel && !model.symbols.isForeign(call.callee),
      );
      return [
        ...model.lookupsIn(file).filter(({ call }) => isOwn(call)),
        ...helperCalls.map((call) => ({ call, key: undefined })),
      ].map(({ call, key }) => ({ member: call.fn!.member!, call, key }));
    });
    this.loops = model.project.memo.once(() => {
      // Any change to the wiring renews the index, and these loops with it.
      model.get(Registrations).index();
      model.classes();
      return new Loops(this.successors);
    });
    this.hasPlainEdge = model.project.memo.perObject((loop: ReadonlySet<WiredClass>) =>
      [...loop]
        .flatMap((wired) => model.get(Graph).dependenciesOf(wired))
        .some((point) => !point.request.forward && this.ofPoint(point).some((each) => loop.has(each))),
    );
    this.successors = model.project.memo.perObject((wired: WiredClass) => {
      const chain = model.hierarchy.lineage(wired);
      const points = new Set([...model.get(Graph).dependenciesOf(wired), ...chain.flatMap(({ members }) => members)]);
      const injected = [...points]
        .filter(({ form }) => form !== 'method-parameter')
        .flatMap((point) => this.ofPoint(point));
      const indirectRequests = chain
        .flatMap((each) => each.indirectRequests)
        .flatMap(({ token }) => this.ofToken(token));
      return [...new Set([...injected, ...indirectRequests, ...chain.flatMap((each) => this.lookedUp(each, wired))])];
    });
  }

  ofDependency({ point, request }: Dependency): WiredClass[] {
    return point ? this.ofPoint(point) : this.ofToken(request.token);
  }

  /** The classes that resolving the dependency may build, nearest first. */
  *builtFor(dependency: Dependency): Generator<WiredClass> {
    const built = new Set(this.ofDependency(dependency));
    for (const each of built) {
      yield each;
      for (const next of this.successors(each)) built.add(next);
    }
  }

  firstBuiltFor(dependency: Dependency, test: (wired: WiredClass) => boolean): WiredClass | undefined {
    return firstOf(this.builtFor(dependency), (each) => (test(each) ? each : undefined));
  }

  private ofPoint(point: InjectionPoint): WiredClass[] {
    const { request, type } = point;
    if (request.deferred) return [];
    const token = request.token ?? request.computed;
    const found = this.ofToken(token);
    if (token && this.model.get(Registrations).ofToken(token).length > 0) return found;
    const declared = this.model.types.instance(type);
    if (declared?.kind === 'class') return [...found, this.model.classOf(declared.facts)];
    return declared?.kind === 'shape' && found.length === 0 ? this.fitting(declared.type, point) : found;
  }

  /** Where classes are registered under computed tokens, any that has the interface's members may arrive. */
  private fitting(type: TypeFacts, { owner }: InjectionPoint): WiredClass[] {
    const { model } = this;
    const registrations = model.get(Registrations);
    const names = type.kind === 'object' ? type.members.flatMap(({ name }) => name || []) : [];
    const isOpen = ({ kind, container }: Registration): boolean => kind === 'class' && container.memberCycles;
    if (names.length === 0 || !registrations.index().computed.some(isOpen)) return [];
    const fits = ({ facts }: WiredClass): boolean =>
      names.every((name) => model.types.memberOf({ kind: 'class', facts }, name));
    return model
      .classes()
      .filter((each) => each.container && each !== owner && registrations.ofClass(each).every(({ token }) => !token))
      .filter(fits);
  }

  private ofToken(first: Token | undefined): WiredClass[] {
    const tokens = new Map(first ? [[first.key, first]] : []);
    const found: WiredClass[] = [];
    for (const token of tokens.values()) {
      const registrations = this.model.get(Registrations).ofToken(token);
      if (token.class && registrations.length === 0) found.push(this.model.classOf(token.class));
      for (const { target, needs } of registrations) {
        if (target) found.push(target);
        for (const needed of needs) if (!tokens.has(needed.key)) tokens.set(needed.key, needed);
      }
    }
    return found.filter((wired) => !wired.isLibrary);
  }

  /** Lookups that run while an instance of `built` is constructed or injected, also in functions that it calls. */
  private lookedUp(declaring: WiredClass, built: WiredClass): WiredClass[] {
    if (declaring.isLibrary) return [];
    const { model } = this;
    const isCalled = (name: string): boolean => model.get(Construction).traceOf(built).reads.has(name);
    return this.lookupsBehind(declaring)
      .filter(({ member: { kind, fn, name } }) => kind === 'constructor' || kind === 'setter' || !fn || isCalled(name))
      .flatMap(({ call, key }) => (key ? [key] : this.keysIn(model.types.functionBehind(call))))
      .flatMap((key) => this.ofToken(tokenOf(model.values, key)));
  }

  private keysIn(helper: FunctionFacts | undefined): Value[] {
    const lookups = helper ? this.model.lookupsIn(helper.file) : [];
    return lookups.filter(({ call }) => contains(helper!, call.start)).map(({ key }) => key);
  }
}
