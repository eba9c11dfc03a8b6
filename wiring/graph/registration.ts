import type { WiredClass } from '../model/classes';
import { isAbsent } from '../containers/common';
import type { Container } from '../containers/description';
import type { Marking, Scope } from '../containers/requests';
import type { Provision } from '../containers/registering';
import type { Token } from '../link/tokens';
import { type Value, optionsOf } from '../link/values';
import type { Model } from '../model/model';
import type { ClassFacts } from '../syntax/facts';
import { needsOf, tokenIn } from './needs';
import type { Site } from './sites';

/** One token that a container is told to provide. */
export interface Registration extends Site, Omit<Provision, 'token' | 'scope' | 'needs'>, Provider {
  /** Undefined where it is computed. */
  token: Token | undefined;
  /** What is written as the token, also where it is computed. */
  tokenValue: Value | undefined;
  /** The constant or the factory function. */
  value?: Value;
  /** What a factory may resolve while it runs, or an alias's target. */
  needs: Token[];
  /** Those of `needs` that are always resolved, and from the same container. */
  sureNeeds: Token[];
  /** One of them is written as a forward reference. */
  hasForwardNeed: boolean;
}

/** The answers that depend on the provided class. It is linked on demand, so that a registration outlasts more edits. */
class Provider {
  constructor(
    private readonly model: Model,
    private readonly provision: Provision,
    private readonly site: Site,
    readonly targetFacts: ClassFacts | undefined,
  ) {}

  /** The class that is built, or that a factory evidently returns or a constant is an instance of. */
  get target(): WiredClass | undefined {
    return this.targetFacts && this.model.classOf(this.targetFacts);
  }

  /** With defaults applied. `Graph.scopeOf` also knows of scopes that dependencies lift. */
  get scope(): Scope | 'unknown' {
    const { kind } = this.provision;
    if (kind === 'value' || kind === 'alias') return kind === 'value' ? 'singleton' : 'unknown';
    return this.statedScope ?? this.site.injector.defaultScope ?? this.site.container.registering.defaultScope;
  }

  /** What the registration, or else its class, says. */
  get statedScope(): Marking['scope'] {
    const { kind, scope } = this.provision;
    if (scope || kind !== 'class') return scope === 'default' ? undefined : scope;
    const { target } = this;
    if (!target?.isReadable) return 'unknown';
    if (target.marking.scope || !this.site.container.registering.inheritsScope) return target.marking.scope;
    const { hierarchy } = this.model;
    const inherited = hierarchy.ancestors(target).find(({ marking }) => marking.scope)?.marking.scope;
    return inherited ?? (hierarchy.isFullyKnown(target) ? undefined : 'unknown');
  }
}

/** One registration for each token that the provision may stand for. */
export function register(model: Model, provision: Provision, site: Site): Registration[] {
  const { token: given, scope: _scope, ...flags } = provision;
  const { container } = site;
  const { kind } = provision;
  const create = (token: Token | undefined, tokenValue?: Value, conditions = site.conditions): Registration => {
    const value = kind === 'class' && isAbsent(provision.value) ? tokenValue : provision.value;
    const provider = new Provider(model, provision, site, value && classBehind(model, container, kind, value));
    return Object.assign(
      provider,
      site,
      flags,
      needsOf(model, container, provision, kind === 'class' ? value : undefined),
      {
        token,
        tokenValue,
        conditions,
        value: kind === 'value' || kind === 'factory' ? value : undefined,
        listsArguments: kind === 'class' && provision.listsArguments,
      },
    );
  };
  if ('key' in given) return [create(given)];
  const options = optionsOf(given);
  const conditions = options.length > 1 ? 'unknown' : site.conditions;
  return options.map((option) => create(tokenIn(model, container, option), option, conditions));
}

function classBehind(
  model: Model,
  container: Container,
  kind: Provision['kind'],
  value: Value,
): ClassFacts | undefined {
  if (kind === 'alias') return undefined;
  if (kind === 'class') return value.kind === 'class' ? value.facts : tokenIn(model, container, value)?.class;
  const made = kind === 'value' ? value : model.values.apply(value);
  return made.kind === 'result' && made.call.kind === 'new' && made.callee.kind === 'class'
    ? made.callee.facts
    : undefined;
}
