import type { WiredClass } from '../model/classes';
import { isAbsent } from '../containers/common';
import type { Container } from '../containers/description';
import type { Marking, Scope } from '../containers/requests';
import type { Constraint, Provision } from '../containers/registering';
import type { Token } from '../link/tokens';
import { type Value, optionsOf } from '../link/values';
import type { Model } from '../model/model';
import type { ClassFacts, FileFacts, FunctionFacts } from '../syntax/facts';
import type { Injector } from './injectors';
import { needsOf, tokenIn } from './needs';
import type { Site } from './sites';

/** One token that a container is told to provide. Its class is linked on demand, so that it outlasts more edits. */
export class Registration implements Site {
  readonly container: Container;
  readonly file: FileFacts;
  readonly start: number;
  readonly end: number;
  readonly injector: Injector;
  readonly conditions: Site['conditions'];
  readonly root: FunctionFacts | undefined;
  readonly origin: FileFacts;
  readonly isDeclared: boolean;
  readonly isLoose: boolean;

  readonly kind: Provision['kind'];
  readonly targetFacts: ClassFacts | undefined;
  /** The constant or the factory function. */
  readonly value: Value | undefined;
  /** What a factory may resolve while it runs, or an alias's target. */
  readonly needs: Token[];
  /** Those of `needs` that are always resolved, and from the same container. */
  readonly sureNeeds: Token[];
  readonly listsArguments: boolean;
  readonly many: boolean;
  readonly replaces: boolean;
  readonly rescopes: boolean;
  readonly when: Constraint | undefined;
  readonly isHidden: boolean;
  readonly isDerived: boolean;
  private readonly givenScope: Provision['scope'];

  constructor(
    private readonly model: Model,
    provision: Provision,
    site: Site,
    /** Undefined where it is computed. */
    readonly token: Token | undefined,
    readonly tokenValue: Value | undefined,
  ) {
    const { kind } = provision;
    const { container } = site;
    this.container = container;
    this.file = site.file;
    this.start = site.start;
    this.end = site.end;
    this.injector = site.injector;
    this.conditions = site.conditions;
    this.root = site.root;
    this.origin = site.origin;
    this.isDeclared = site.isDeclared ?? false;
    this.isLoose = site.isLoose ?? false;

    const value = kind === 'class' && isAbsent(provision.value) ? tokenValue : provision.value;
    this.kind = kind;
    this.targetFacts = value && classBehind(model, container, kind, value);
    this.value = kind === 'value' || kind === 'factory' ? value : undefined;
    ({ needs: this.needs, sureNeeds: this.sureNeeds } = needsOf(model, container, provision));
    this.listsArguments = kind === 'class' && (provision.listsArguments ?? false);
    this.many = provision.many ?? false;
    this.replaces = provision.replaces ?? false;
    this.rescopes = provision.rescopes ?? false;
    this.when = provision.when;
    this.isHidden = provision.isHidden ?? false;
    this.isDerived = provision.isDerived ?? false;
    this.givenScope = provision.scope;
  }

  /** The class that is built, or that a factory evidently returns or a constant is an instance of. */
  get target(): WiredClass | undefined {
    return this.targetFacts && this.model.classOf(this.targetFacts);
  }

  /** With defaults applied. `Graph.scopeOf` also knows of scopes that dependencies lift. */
  get scope(): Scope | 'unknown' {
    if (this.kind === 'value' || this.kind === 'alias') return this.kind === 'value' ? 'singleton' : 'unknown';
    return this.statedScope ?? this.injector.defaultScope ?? this.container.registering.defaultScope;
  }

  /** What the registration, or else its class, says. */
  get statedScope(): Marking['scope'] {
    const { givenScope, target } = this;
    if (givenScope || this.kind !== 'class') return givenScope === 'default' ? undefined : givenScope;
    if (!target?.isReadable) return 'unknown';
    if (target.marking.scope || !this.container.registering.inheritsScope) return target.marking.scope;
    const { hierarchy } = this.model;
    const inherited = hierarchy.ancestors(target).find(({ marking }) => marking.scope)?.marking.scope;
    return inherited ?? (hierarchy.isFullyKnown(target) ? undefined : 'unknown');
  }
}

/** One registration for each token that the provision may stand for. */
export function register(model: Model, provision: Provision, site: Site): Registration[] {
  if ('key' in provision.token) return [new Registration(model, provision, site, provision.token, undefined)];
  const options = optionsOf(provision.token);
  const each: Site = options.length > 1 ? { ...site, conditions: 'unknown' } : site;
  return options.map(
    (option) => new Registration(model, provision, each, tokenIn(model, site.container, option), option),
  );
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
