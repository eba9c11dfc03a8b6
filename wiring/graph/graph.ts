import type { InjectionPoint, WiredClass } from '../model/classes';
import { cached, reachable } from '../util/collections';
import type { Container } from '../containers/description';
import type { Request, Scope } from '../containers/requests';
import { type Token, tokenOf } from '../link/tokens';
import type { Model } from '../model/model';
import { Cycles, isClass, waitsFor } from './cycles';
import { GLOBAL_INJECTOR, UNKNOWN_INJECTOR } from './injectors';
import { type Injection, readInjections } from './injections';
import { type Registration, Registrations } from './registrations';
import { type Resolution, Resolver } from './resolver';
import type { Consumer } from './sites';

export type { Injection, Resolution };

const OPAQUE: Request = { by: 'opaque', token: undefined };

/** Who depends on whom, as the container would resolve it. */
export class Graph {
  private readonly registrations: Registrations;
  private readonly injections: (wired: WiredClass) => (container: Container) => Injection[];
  private readonly liftedScope: (registration: Registration) => Scope | 'unknown';
  private readonly collected: () => Set<string | undefined>;
  private readonly current: () => {
    resolver: Resolver;
    cycles: Cycles;
    fatalCycles: Cycles;
    consumers: (wired: WiredClass) => Consumer[];
  };

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.registrations = model.get(Registrations);
    this.injections = memo.perObject((wired: WiredClass) =>
      memo.perObject((container: Container) => readInjections(model, container, wired)),
    );
    const collectedBy = ({ parameters = [], members }: WiredClass): (string | undefined)[] =>
      [...parameters, ...members].flatMap(({ request }) => {
        if (request.name) return [tokenOf(model.values, request.name)?.key];
        return request.many ? [request.token?.key] : [];
      });
    const collected = model.project.gather((file) => file.classes.map(model.classOf).flatMap(collectedBy));
    this.collected = memo.once(() => new Set(collected()));
    this.liftedScope = memo.perObject((registration: Registration) => this.findLiftedScope(registration));
    this.current = memo.once(() => {
      const resolver = new Resolver(model, this.registrations.index());
      return {
        resolver,
        cycles: new Cycles(model, this, resolver),
        fatalCycles: new Cycles(model, this, resolver, (node, injection) => waitsFor(this, node, injection)),
        consumers: cached((wired) => this.findConsumers(wired)),
      };
    });
  }

  get resolver(): Resolver {
    return this.current().resolver;
  }

  get cycles(): Cycles {
    return this.current().cycles;
  }

  /** The cycles in which every class waits for the next. */
  get fatalCycles(): Cycles {
    return this.current().fatalCycles;
  }

  /** The container that its decorators or its ancestors' belong to, or else the one that it is registered with. */
  containerOf(wired: WiredClass): Container | undefined {
    const declared = this.model.containerOf(wired);
    const registrations = declared ? [] : this.registrations.ofClass(wired);
    return declared ?? (registrations.find(({ isLoose }) => !isLoose) ?? registrations[0])?.container;
  }

  /** The registrations under which the container builds the class. A test's count only for the test's own classes. */
  buildersOf(wired: WiredClass): Registration[] {
    const { model } = this;
    return this.registrations
      .ofClass(wired)
      .filter(
        ({ kind, origin, container }) =>
          kind === 'class' &&
          container.id === this.containerOf(wired)?.id &&
          (!model.isTest(origin) || model.isTest(wired.file)),
      );
  }

  /** Whether the container calls its constructor: it is registered as a class, or marked and nothing says otherwise. */
  isBuilt(wired: WiredClass): boolean {
    const { marking, facts } = wired;
    if (facts.isAbstract) return false;
    if (this.buildersOf(wired).length > 0) return true;
    if (!marking.managed || marking.factory) return false;
    if (this.registrations.ofClass(wired).some(({ origin }) => !this.model.isTest(origin))) return false;
    return this.model.hierarchy.childrenOf(wired).every((child) => this.model.isTest(child.file));
  }

  /** The constructor arguments and members that the container injects, inherited ones too. */
  injectionsOf(wired: WiredClass): Injection[] {
    const container = this.containerOf(wired);
    const injections = container ? this.injections(wired)(container) : [];
    if (!this.listingArgumentsOf(wired)) return injections;
    return injections.map((each) => (each.point.form === 'parameter' ? { ...each, request: OPAQUE } : each));
  }

  /** A registration that names the constructor's arguments itself. */
  listingArgumentsOf(wired: WiredClass): Registration | undefined {
    return this.registrations.ofClass(wired).find(({ listsArguments }) => listsArguments);
  }

  dependenciesOf(wired: WiredClass): InjectionPoint[] {
    return this.injectionsOf(wired).map(({ point }) => point);
  }

  /** Each module or container that the class looks for its dependencies in. */
  asConsumers(wired: WiredClass): Consumer[] {
    return this.current().consumers(wired);
  }

  /** What this consumer would be given. Where it is built in several places, a fault in any of them shows. */
  resolve(wired: WiredClass, token: Token, request?: Request): Resolution {
    const { resolver } = this;
    const answers = this.asConsumers(wired).map((consumer) => resolver.resolve(consumer, token, request ?? {}));
    const fault = answers.find(({ status }) => status === 'missing' || status === 'ambiguous');
    const isFound = answers.length > 0 && answers.every(({ status }) => status === 'found');
    const registrations = [...new Set(answers.flatMap((answer) => answer.registrations))];
    return fault ?? { status: isFound ? 'found' : 'unknown', registrations };
  }

  /** The registrations that compete for a request. Quicker than `resolve`, since it never asks what is missing. */
  rivalsFor(wired: WiredClass, token: Token, request: Request): Registration[] {
    const { resolver } = this;
    return (
      this.asConsumers(wired)
        .map((consumer) => resolver.rivals(consumer, token, request))
        .find(({ length }) => length > 0) ?? []
    );
  }

  /** What may arrive for a request, wherever the consumer is built, with aliases followed. */
  candidatesFor(wired: WiredClass, token: Token, request: Request): Registration[] {
    const { resolver } = this;
    const reached = reachable(
      this.asConsumers(wired).flatMap((consumer) => resolver.candidates(consumer, token, request)),
      (each) => (each.kind === 'alias' ? each.needs.flatMap((need) => resolver.candidates(each, need, {})) : []),
    );
    return [...reached].filter(({ kind }) => kind !== 'alias');
  }

  /** Whether a token names a list: something asks for all of its registrations, or uses it as a qualifier. */
  isCollected(token: Token): boolean {
    return this.collected().has(token.key);
  }

  /** A certain cycle, as a path that starts and ends at the point's owner. */
  cycleThrough(point: InjectionPoint): WiredClass[] | undefined {
    const injection = this.injectionsOf(point.owner).find((each) => each.point === point);
    return injection && this.cycles.through(point.owner, injection)?.filter(isClass);
  }

  /** A registration's scope, where request-scoped dependencies may lift it. Dependencies that are unknown do not. */
  scopeOf(registration: Registration): Scope | 'unknown' {
    if (registration.container.registering.captives !== 'lifts' || registration.scope !== 'singleton')
      return registration.scope;
    return this.liftedScope(registration);
  }

  private findLiftedScope(registration: Registration): Scope | 'unknown' {
    const reached = new Set([registration]);
    for (const each of reached) {
      if (each.scope === 'request' || (each.scope === 'unknown' && each.kind === 'class' && each.target))
        return each.scope;
      const requests =
        each.kind === 'class' && each.target
          ? this.injectionsOf(each.target).map(({ request }) => request.token)
          : each.needs;
      for (const token of requests) {
        if (token && each.container.registering.requestTokens?.test(token.label) && !token.class) return 'request';
        for (const next of token ? this.resolver.candidates(each, token, {}) : []) reached.add(next);
      }
    }
    return 'singleton';
  }

  private findConsumers(wired: WiredClass): Consumer[] {
    const container = this.containerOf(wired);
    if (!container) return [];
    const builders = this.buildersOf(wired);
    const injectors = new Map(builders.map(({ injector }) => [injector.key, injector]));
    if (injectors.size === 0)
      injectors.set('', container.registering.buildsUnregistered ? GLOBAL_INJECTOR : UNKNOWN_INJECTOR);
    const sure = new Set(builders.flatMap(({ injector, isForSomeCalls }) => (isForSomeCalls ? [] : [injector.key])));
    return [...injectors.values()].map((injector) => ({
      container,
      injector,
      file: wired.file,
      isForSomeCalls: builders.length > 0 && !sure.has(injector.key),
    }));
  }
}
