// What a container answers when something that it builds asks for a token.
import type { Container } from '../containers/description';
import type { Token } from '../link/tokens';
import type { Model } from '../model/model';
import { Absence } from './absence';
import { GLOBAL_INJECTOR, type Injector } from './injectors';
import { InjectorTree } from './injector-tree';
import { type Qualifiers, matches } from './qualifiers';
import { PackageModules } from './package-modules';
import type { Removal } from './read-calls';
import { type Registration, register } from './registration';
import type { RegistrationIndex } from './registrations';
import { type Consumer, isInProduction, plainSite } from './sites';
import { Unseen } from './unseen';
import { type Module, Visibility } from './visibility';

export interface Resolution {
  status: 'found' | 'missing' | 'ambiguous' | 'unknown';
  /** What may be given. Where it is `ambiguous`, the rivals. */
  registrations: Registration[];
  /** Where it is `missing`: the module or container that lacks it. */
  injector?: Injector;
}

const UNKNOWN: Resolution = { status: 'unknown', registrations: [] };

/** Lives as long as its index, which any change to a file replaces. */
export class Resolver {
  readonly visibility: Visibility;
  readonly packages: PackageModules;
  private readonly tree: InjectorTree;
  readonly unseen: Unseen;
  readonly absence: Absence;
  private readonly answers = new WeakMap<Qualifiers, { consumer: Consumer; key: string; candidates: Registration[] }>();
  private readonly implicit = new Map<string, Registration[]>();

  constructor(
    private readonly model: Model,
    private readonly index: RegistrationIndex,
  ) {
    this.visibility = new Visibility(index.parts.filter(({ origin }) => !model.isTest(origin)));
    this.packages = new PackageModules(model, index);
    this.tree = new InjectorTree(index.loads.filter(({ origin }) => !model.isTest(origin)));
    this.unseen = new Unseen(model, index);
    this.absence = new Absence(model, index, this.visibility, this.packages, this.unseen);
  }

  /** A token's registrations, less those of tests unless a test asks. */
  offered({ container, file }: Omit<Consumer, 'injector'>, token: Token): Registration[] {
    const { model } = this;
    return (this.index.byToken.get(token.key) ?? []).filter(
      (each) =>
        each.container.id === container.id && !each.isHidden && (each.origin === file || !model.isTest(each.origin)),
    );
  }

  /** The modules that list a token, as a provider or as a class that cannot be injected. */
  modulesListing(container: Container, token: Token): Module[] {
    const listed = (this.index.byToken.get(token.key) ?? []).filter((each) =>
      isInProduction(this.model, each, container),
    );
    return [...new Set(listed.flatMap(({ injector }) => this.visibility.modules.get(injector.key) ?? []))];
  }

  /** The registrations that may answer. It does not tell missing from unknown, which is the slow part. */
  candidates(consumer: Consumer, token: Token, request: Qualifiers): Registration[] {
    // Several rules ask this in a row, so each request keeps its last answer.
    const known = this.answers.get(request);
    if (known?.consumer === consumer && known.key === token.key) return known.candidates;
    const candidates = this.findCandidates(consumer, token, request);
    this.answers.set(request, { consumer, key: token.key, candidates });
    return candidates;
  }

  private findCandidates(consumer: Consumer, token: Token, request: Qualifiers): Registration[] {
    const offered = this.offered(consumer, token);
    if (consumer.injector.kind === 'module') return this.visibility.visibleIn(consumer.injector.key, token, offered);
    const matching = offered.filter(
      (each) => matches(this.model, each.when, request) !== false && !this.unusedSetUp(consumer, each),
    );
    const near = this.tree.surviving(this.tree.nearest(consumer.injector, matching));
    return offered.length > 0 ? near : this.builtOnRequest(consumer, token);
  }

  /** The name of the bundle or set-up function around a registration, where the consumer is in a container and nothing loads this. */
  unusedSetUp({ injector }: Pick<Consumer, 'injector'>, registration: Registration): string | undefined {
    if (this.tree.isInContainer(registration.injector) || !this.tree.isInContainer(injector)) return undefined;
    return this.unseen.unusedHolder(registration)?.name;
  }

  resolve(consumer: Consumer, token: Token, request: Qualifiers): Resolution {
    if (request.elsewhere) return UNKNOWN;
    const registrations = this.candidates(consumer, token, request);
    const packaged = registrations.length === 0 ? this.packages.tokenFor(consumer.container, token) : undefined;
    if (packaged && packaged.key !== token.key) return this.resolve(consumer, packaged, request);
    if (registrations.length === 0)
      return this.absence.isMissing(consumer, token, request, this.offered(consumer, token))
        ? { status: 'missing', registrations, injector: consumer.injector }
        : UNKNOWN;
    const rivals = this.rivals(consumer, token, request, registrations);
    return rivals.length > 0 ? { status: 'ambiguous', registrations: rivals } : { status: 'found', registrations };
  }

  private builtOnRequest({ container, injector }: Consumer, token: Token): Registration[] {
    if (!token.class || !(container.registering.buildsUnregistered || injector.buildsUnregistered)) return [];
    let built = this.implicit.get(token.key);
    if (!built) {
      const { file, nameRange } = token.class;
      const site = plainSite(
        container,
        { ...nameRange, file },
        injector.buildsUnregistered ? injector : GLOBAL_INJECTOR,
      );
      built = register(
        this.model,
        { token: { kind: 'class', facts: token.class, frame: undefined }, kind: 'class' },
        site,
      );
      this.implicit.set(token.key, built);
    }
    return built;
  }

  /** The candidates that are sure to compete with each other. */
  rivals(
    consumer: Consumer,
    token: Token,
    request: Qualifiers,
    candidates = this.candidates(consumer, token, request),
  ): Registration[] {
    const { duplicates } = consumer.container.registering;
    if (duplicates === 'overrides' || request.many || candidates.length < 2) return [];
    const compete = (a: Registration, b: Registration): boolean =>
      a !== b && (duplicates === 'fails' || !areAlike(a, b));
    if (consumer.injector.kind === 'module') {
      const sure = candidates.filter((each) => this.visibility.isSurelyVisible(consumer.injector.key, each));
      // A module's own provider, even a conditional one, may take the place of the imported ones.
      const own = candidates.filter(({ injector }) => injector.key === consumer.injector.key);
      const level = own.length > 0 ? sure.filter((each) => own.includes(each)) : sure;
      return level.filter((a) => level.some((b) => compete(a, b)));
    }
    const isUndone =
      this.offered(consumer, token).some(({ replaces, isDeclared }) => replaces && !isDeclared) ||
      this.mayBeRemoved(candidates[0]);
    if (isUndone) return [];
    const sure = candidates.filter(
      ({ when, replaces, isDerived }) => !replaces && !isDerived && matches(this.model, when, request),
    );
    const rivals = sure.filter((a) => sure.some((b) => compete(a, b) && this.tree.areTogether(a, b)));
    // Any other candidate may be in the container that the consumer is really built in.
    const isBeside = (each: Registration): boolean => rivals.some((rival) => rival.injector.key === each.injector.key);
    return candidates.every(isBeside) ? rivals : [];
  }

  /** Whether a later call may leave the same class under the same token, with another scope. */
  mayBeRescoped(registration: Registration): boolean {
    const { file, start, targetFacts, container, injector } = registration;
    if (injector.kind === 'module') return false;
    const changes = (next: Registration, old: Registration): boolean =>
      next.rescopes ||
      (!next.isHidden &&
        next.targetFacts === targetFacts &&
        next.scope !== old.scope &&
        (next.replaces || container.registering.duplicates !== 'fails' || this.mayBeRemoved(old)));
    // One call or decorator may register a class under several tokens.
    const names = targetFacts
      ? (this.index.byClass.get(targetFacts) ?? []).filter((each) => each.file === file && each.start === start)
      : [];
    return [registration, ...names].some((old) =>
      (this.index.byToken.get(old.token?.key ?? '') ?? []).some(
        (next) =>
          next !== old &&
          isInProduction(this.model, next, container) &&
          changes(next, old) &&
          this.tree.mayFollow(next, old),
      ),
    );
  }

  private mayBeRemoved({ container, token, origin }: Registration): boolean {
    const concerns = ({ token: removed, origin: from }: Removal): boolean =>
      removed === 'any' || (removed ? removed.key === token?.key : from === origin);
    return this.index.removals.some((each) => isInProduction(this.model, each, container) && concerns(each));
  }
}

/** Whether both give the same class, or are aliases of the same token. */
function areAlike(a: Registration, b: Registration): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === 'alias') return a.needs.length > 0 && a.needs[0].key === b.needs.at(0)?.key;
  return a.kind === 'class' && a.target === b.target;
}
