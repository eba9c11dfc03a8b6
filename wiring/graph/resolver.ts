// What a container answers when something that it builds asks for a token.
import { cached } from '../util/collections';
import type { Container } from '../containers/description';
import type { Request } from '../containers/requests';
import type { Constraint } from '../containers/registering';
import { type Token, classToken, tokenOf } from '../link/tokens';
import type { Value } from '../link/values';
import type { Model } from '../model/model';
import type { ClassFacts, FileFacts } from '../syntax/facts';
import { GLOBAL_INJECTOR, type Injector } from './injectors';
import { InjectorTree } from './injector-tree';
import { misspeltQualifier } from './qualifiers';
import { PackageModules } from './package-modules';
import { isPackageModule } from './read-packages';
import type { Removal } from './read-calls';
import { type Registration, register } from './registration';
import type { RegistrationIndex } from './registrations';
import { plainSite } from './sites';
import { type UnknownProviders, Unseen } from './unseen';
import { type Module, Visibility } from './visibility';

export interface Resolution {
  status: 'found' | 'missing' | 'ambiguous' | 'unknown';
  /** What may be given. Where it is `ambiguous`, the rivals. */
  registrations: Registration[];
  /** Where it is `missing`: the module or container that lacks it. */
  injector?: Injector;
}

/** A class or factory that requests dependencies, with the injector that it requests them from. */
export interface Consumer {
  container: Container;
  injector: Injector;
  file: FileFacts;
}

export type Qualifiers = Pick<Request, 'many' | 'name' | 'tags' | 'elsewhere'>;

const UNKNOWN: Resolution = { status: 'unknown', registrations: [] };

/** Lives as long as its index, which any change to a file replaces. */
export class Resolver {
  readonly visibility: Visibility;
  readonly packages: PackageModules;
  private readonly tree: InjectorTree;
  private lazyUnseen: Unseen | undefined;
  private readonly answers = new WeakMap<Qualifiers, { consumer: Consumer; key: string; candidates: Registration[] }>();
  private readonly implicit = new Map<string, Registration[]>();

  constructor(
    private readonly model: Model,
    private readonly index: RegistrationIndex,
  ) {
    this.visibility = new Visibility(index.parts.filter(({ origin }) => !model.isTest(origin)));
    this.packages = new PackageModules(model, index);
    this.tree = new InjectorTree(index.loads.filter(({ origin }) => !model.isTest(origin)));
  }

  get unseen(): Unseen {
    return (this.lazyUnseen ??= new Unseen(this.model, this.index));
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
    const listed = (this.index.byToken.get(token.key) ?? []).filter(
      (each) => each.container.id === container.id && !this.model.isTest(each.origin),
    );
    return [...new Set(listed.flatMap(({ injector }) => this.visibility.modules.get(injector.key) ?? []))];
  }

  /** The registrations that may answer. It does not tell missing from unknown, which is the slow part. */
  candidates(consumer: Consumer, token: Token, request: Qualifiers): Registration[] {
    // Several rules in a row ask the same.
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
      (each) => this.matches(each.when, request) !== false && !this.unusedSetUp(consumer, each),
    );
    const near = this.tree.surviving(this.tree.nearest(consumer.injector, matching));
    return offered.length > 0 ? near : this.builtOnRequest(consumer, token);
  }

  /** The name of the bundle or function that holds a registration, where nothing uses it but the consumer is in use. */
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
      return this.isMissing(consumer, token, request)
        ? { status: 'missing', registrations, injector: consumer.injector }
        : UNKNOWN;
    const rivals = this.rivals(consumer, token, request, registrations);
    return rivals.length > 0 ? { status: 'ambiguous', registrations: rivals } : { status: 'found', registrations };
  }

  /** Undefined where it cannot be told. */
  matches(when: Constraint | undefined, { name, tags = [] }: Qualifiers): boolean | undefined {
    switch (when?.kind) {
      case undefined:
        return true;
      case 'default':
        return !name && tags.length === 0;
      case 'named':
        return name ? this.areSame(when.name, name) : false;
      case 'tagged': {
        const answers = tags.map(([key, value]) => {
          const both = [this.areSame(when.key, key), this.areSame(when.value, value)];
          return both.includes(false) ? false : both.includes(undefined) ? undefined : true;
        });
        return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
      }
      default:
        return undefined;
    }
  }

  private areSame(a: Value, b: Value): boolean | undefined {
    if (a.kind === 'literal' && b.kind === 'literal') return a.value === b.value;
    const [first, second] = [a, b].map((value) => tokenOf(this.model.values, value));
    if (!first || !second) return undefined;
    return first.key === second.key || (first.kind === 'external' || second.kind === 'external' ? undefined : false);
  }

  private builtOnRequest({ container, injector }: Consumer, token: Token): Registration[] {
    if (!token.class || !(container.registering.buildsUnregistered || injector.buildsUnregistered)) return [];
    let built = this.implicit.get(token.key);
    if (!built) {
      const { file, nameRange } = token.class;
      const site = plainSite(container, file, nameRange, injector.buildsUnregistered ? injector : GLOBAL_INJECTOR);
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
      ({ when, replaces, isDerived }) => !replaces && !isDerived && this.matches(when, request),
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
          next.container.id === container.id &&
          !this.model.isTest(next.origin) &&
          changes(next, old) &&
          this.tree.mayFollow(next, old),
      ),
    );
  }

  private mayBeRemoved({ container, token, origin }: Registration): boolean {
    const concerns = ({ token: removed, origin: from }: Removal): boolean =>
      removed === 'any' || (removed ? removed.key === token?.key : from === origin);
    return this.index.removals.some(
      (each) => each.container.id === container.id && !this.model.isTest(each.origin) && concerns(each),
    );
  }

  private isMissing(consumer: Consumer, token: Token, request: Qualifiers): boolean {
    const { container, injector, file } = consumer;
    // Without its module, there is no telling what a provider can see.
    if (container.registering.modules && injector.kind !== 'module') return false;
    const offered = this.offered(consumer, token);
    // A module's users cannot reach into it, so what a sibling module provides is not left to them.
    const isInSibling = injector.kind === 'module' && offered.length > 0;
    // Nor is a name that is one letter off the library's own.
    const isOwn = isInSibling || misspeltQualifier(request, offered) !== undefined;
    if (this.model.isTest(file) || (!isOwn && this.unseen.isLeftToUsers(consumer, token))) return false;
    if (injector.kind === 'module') {
      const { visibility } = this;
      if (
        visibility.hasUnknownImport(injector.key) &&
        offered.some((each) => visibility.mayExport(each.injector.key, token))
      )
        return false;
    } else if (offered.length > 0 && !this.isSurelyUnmatched(consumer, token, request, offered)) return false;
    return !this.mayBeProvidedUnseen(consumer, token) && !this.isInDeadModule(consumer);
  }

  mayBeProvidedUnseen(consumer: Consumer, token: Token): boolean {
    const { container, file } = consumer;
    const unknown = this.unknownProviders(consumer);
    const packaged = this.packages.tokenFor(container, token);
    // The users of a library may have a global module for a package's service.
    if (packaged && !packaged.supplier?.entry?.class && this.unseen.isInLibrary(file)) return true;
    if (this.packages.mayProvide(consumer, token, this.visibility, unknown.computed)) return true;
    return (
      (!packaged || (token.file !== undefined && !packaged.spellings)) &&
      this.unseen.mayProvide(container, token, unknown)
    );
  }

  /** Whether a lookup that searches every module, controllers and guards included, finds nothing. */
  isInNoModule(container: Container, token: Token): boolean {
    const { model, visibility } = this;
    const computed = this.index.computed.filter((each) => each.container.id === container.id);
    // It also finds what a package's module does not export.
    const hasForeign = visibility.hasForeign || this.index.parts.some(({ module }) => isPackageModule(module));
    return (
      (this.index.byToken.get(token.key) ?? []).every(({ origin }) => model.isTest(origin)) &&
      !this.unseen.mayProvide(container, token, { computed, hasForeign })
    );
  }

  /** The project starts an application, and nothing leads from one to this module. */
  isInDeadModule({ container, injector, file }: Consumer): boolean {
    if (injector.kind !== 'module' || this.unseen.packageOf(file)?.isPublished) return false;
    const isUsed = (module: ClassFacts): boolean =>
      !isPackageModule(module) && this.unseen.isHandedOn(container, classToken(module));
    return !this.visibility.withImporters(injector.key).reverse().some(isUsed) && this.visibility.roots().some(isUsed);
  }

  /** The token is registered, but under other names or in other containers. */
  private isSurelyUnmatched(
    { container }: Consumer,
    token: Token,
    request: Qualifiers,
    offered: Registration[],
  ): boolean {
    const { joinsContainers } = container.registering;
    if (offered.some(({ when }) => this.matches(when, request) !== false))
      return joinsContainers !== undefined && !this.unseen.holdsInAnyFile(joinsContainers);
    const templates = this.index.templates.get(token.key) ?? [];
    if (templates.every(({ when }) => this.matches(when, request) === false)) return true;
    const name = request.name && tokenOf(this.model.values, request.name);
    return name !== undefined && name.kind !== 'external' && !this.unseen.isHandedOn(container, name);
  }

  private readonly computedFor = cached((id: string) =>
    this.index.computed.filter((each) => each.container.id === id && !each.isHidden && !this.model.isTest(each.origin)),
  );

  private unknownProviders({ container, injector }: Consumer): UnknownProviders {
    const computed = this.computedFor(container.id);
    if (injector.kind !== 'module') {
      const hasForeign = this.index.loads.some(
        ({ bundle, origin }) => bundle.kind === 'unknown' && !this.model.isTest(origin),
      );
      return { computed, hasForeign };
    }
    const { visibility } = this;
    return {
      computed: computed.filter(
        (each) => each.injector.key === injector.key || visibility.receives(injector.key, each.injector.key),
      ),
      hasForeign: visibility.hasForeign || visibility.hasUnknownImport(injector.key),
    };
  }
}

/** Whichever of the two wins, the same class or token stands behind it. */
function areAlike(a: Registration, b: Registration): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === 'alias') return a.needs.length > 0 && a.needs[0].key === b.needs.at(0)?.key;
  return a.kind === 'class' && a.target === b.target;
}
