// What a container answers when something that it builds asks for a token.
import { cached } from '../util/collections';
import type { Container, Request } from '../containers/description';
import type { Constraint } from '../containers/registering';
import { type Token, classToken, tokenOf } from '../link/tokens';
import type { Value } from '../link/values';
import type { Model } from '../model/model';
import type { ClassFacts, FileFacts } from '../syntax/facts';
import { GLOBAL_HOME, type Home } from './homes';
import { Placement } from './placement';
import type { Removal } from './read-calls';
import { type Registration, register } from './registration';
import type { RegistrationIndex } from './registrations';
import { type Openings, Unseen } from './unseen';
import { Visibility } from './visibility';

export interface Resolution {
  status: 'found' | 'missing' | 'ambiguous' | 'unknown';
  /** What may be given. Where it is `ambiguous`, the rivals. */
  registrations: Registration[];
  /** Where it is `missing`: the module or container that lacks it. */
  home?: Home;
}

/** Who asks: a registration, or a class that has none. */
export interface Asker {
  container: Container;
  home: Home;
  file: FileFacts;
}

export type Qualifiers = Pick<Request, 'many' | 'name' | 'tags' | 'elsewhere'>;

const UNKNOWN: Resolution = { status: 'unknown', registrations: [] };

/** Lives as long as its index, which any change to a file replaces. */
export class Resolver {
  readonly visibility: Visibility;
  private readonly placement: Placement;
  private lazyUnseen: Unseen | undefined;
  private readonly answers = new WeakMap<Qualifiers, { asker: Asker; key: string; candidates: Registration[] }>();
  private readonly implicit = new Map<string, Registration[]>();

  constructor(
    private readonly model: Model,
    private readonly index: RegistrationIndex,
  ) {
    this.visibility = new Visibility(index.parts.filter(({ origin }) => !model.isTest(origin)));
    this.placement = new Placement(index.loads.filter(({ origin }) => !model.isTest(origin)));
  }

  get unseen(): Unseen {
    return (this.lazyUnseen ??= new Unseen(this.model, this.index));
  }

  /** A token's registrations, less those of tests unless a test asks. */
  offered({ container, file }: Omit<Asker, 'home'>, token: Token): Registration[] {
    const { model } = this;
    return (this.index.byToken.get(token.key) ?? []).filter(
      (each) =>
        each.container.id === container.id && !each.isHidden && (each.origin === file || !model.isTest(each.origin)),
    );
  }

  /** The registrations that may answer. It does not tell missing from unknown, which is the slow part. */
  candidates(asker: Asker, token: Token, request: Qualifiers): Registration[] {
    // Several rules in a row ask the same.
    const known = this.answers.get(request);
    if (known?.asker === asker && known.key === token.key) return known.candidates;
    const candidates = this.findCandidates(asker, token, request);
    this.answers.set(request, { asker, key: token.key, candidates });
    return candidates;
  }

  private findCandidates(asker: Asker, token: Token, request: Qualifiers): Registration[] {
    const offered = this.offered(asker, token);
    if (asker.home.kind === 'module') return this.visibility.visibleIn(asker.home.key, token, offered);
    const matching = offered.filter(({ when }) => this.matches(when, request) !== false);
    const near =
      matching.length > 1
        ? this.placement.surviving(this.placement.nearest(asker.home, matching))
        : this.placement.nearest(asker.home, matching);
    return offered.length > 0 ? near : this.builtOnRequest(asker, token);
  }

  resolve(asker: Asker, token: Token, request: Qualifiers): Resolution {
    if (request.elsewhere) return UNKNOWN;
    const registrations = this.candidates(asker, token, request);
    if (registrations.length === 0)
      return this.isMissing(asker, token, request) ? { status: 'missing', registrations, home: asker.home } : UNKNOWN;
    const rivals = this.rivals(asker, token, request, registrations);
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

  private builtOnRequest({ container, home }: Asker, token: Token): Registration[] {
    if (!token.class || !(container.registering.buildsUnregistered || home.buildsUnregistered)) return [];
    let built = this.implicit.get(token.key);
    if (!built) {
      const { file, nameRange } = token.class;
      const site = { container, file, ...nameRange, conditions: [], root: undefined, origin: file };
      const value: Value = { kind: 'class', facts: token.class, frame: undefined };
      built = register(
        this.model,
        { token: value, kind: 'class' },
        { ...site, home: home.buildsUnregistered ? home : GLOBAL_HOME },
      );
      this.implicit.set(token.key, built);
    }
    return built;
  }

  /** The candidates that are sure to compete with each other. */
  rivals(
    asker: Asker,
    token: Token,
    request: Qualifiers,
    candidates = this.candidates(asker, token, request),
  ): Registration[] {
    const { duplicates } = asker.container.registering;
    if (duplicates === 'overrides' || request.many || candidates.length < 2) return [];
    const compete = (a: Registration, b: Registration): boolean =>
      a !== b && (duplicates === 'fails' || !areAlike(a, b));
    if (asker.home.kind === 'module') {
      const sure = candidates.filter((each) => this.visibility.isSurelyVisible(asker.home.key, each));
      // A module's own provider, even a conditional one, may take the place of the imported ones.
      const own = candidates.filter(({ home }) => home.key === asker.home.key);
      const level = own.length > 0 ? sure.filter((each) => own.includes(each)) : sure;
      return level.filter((a) => level.some((b) => compete(a, b)));
    }
    const isUndone =
      this.offered(asker, token).some(({ replaces, isDeclared }) => replaces && !isDeclared) ||
      this.mayBeRemoved(candidates[0]);
    if (isUndone) return [];
    const sure = candidates.filter(
      ({ when, replaces, isDerived }) => !replaces && !isDerived && this.matches(when, request),
    );
    const rivals = sure.filter((a) => sure.some((b) => compete(a, b) && this.placement.areTogether(a, b)));
    // Any other candidate may be in the container that the consumer is really built in.
    const isBeside = (each: Registration): boolean => rivals.some((rival) => rival.home.key === each.home.key);
    return candidates.every(isBeside) ? rivals : [];
  }

  /** Whether a later call may leave the same class under the same token, with another scope. */
  mayBeRescoped(registration: Registration): boolean {
    const { file, start, targetFacts, container, home } = registration;
    if (home.kind === 'module') return false;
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
          this.placement.mayFollow(next, old),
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

  private isMissing(asker: Asker, token: Token, request: Qualifiers): boolean {
    const { container, home, file } = asker;
    // Without its module, there is no telling what a provider can see.
    if (container.registering.modules && home.kind !== 'module') return false;
    const offered = this.offered(asker, token);
    // A module's users cannot reach into it, so what a sibling module provides is not left to them.
    const isInSibling = home.kind === 'module' && offered.length > 0;
    if (this.model.isTest(file) || (!isInSibling && this.unseen.isLeftToUsers(asker, token))) return false;
    if (home.kind === 'module') {
      const { visibility } = this;
      if (visibility.hasUnknownImport(home.key) && offered.some((each) => visibility.mayExport(each.home.key, token)))
        return false;
    } else if (offered.length > 0 && !this.isSurelyUnmatched(asker, token, request, offered)) return false;
    return !this.unseen.mayProvide(container, token, this.openings(asker)) && !this.isInDeadModule(asker);
  }

  /** The project starts an application, and nothing leads from one to this module. */
  private isInDeadModule({ container, home, file }: Asker): boolean {
    if (home.kind !== 'module' || this.unseen.packageOf(file)?.isPublished) return false;
    const isUsed = (module: ClassFacts): boolean => this.unseen.isHandedOn(container, classToken(module));
    return !this.visibility.withImporters(home.key).reverse().some(isUsed) && this.visibility.roots().some(isUsed);
  }

  /** The token is registered, but under other names or in other containers. */
  private isSurelyUnmatched({ container }: Asker, token: Token, request: Qualifiers, offered: Registration[]): boolean {
    const { joinsContainers } = container.registering;
    if (offered.some(({ when }) => this.matches(when, request) !== false))
      return joinsContainers !== undefined && !this.unseen.isWritten(joinsContainers);
    if (!this.index.templates.has(token.key)) return true;
    const name = request.name && tokenOf(this.model.values, request.name);
    return name !== undefined && name.kind !== 'external' && !this.unseen.isHandedOn(container, name);
  }

  private readonly computedFor = cached((id: string) =>
    this.index.computed.filter((each) => each.container.id === id && !each.isHidden && !this.model.isTest(each.origin)),
  );

  private openings({ container, home }: Asker): Openings {
    const computed = this.computedFor(container.id);
    if (home.kind !== 'module') {
      const hasForeign = this.index.loads.some(
        ({ bundle, origin }) => bundle.kind === 'unknown' && !this.model.isTest(origin),
      );
      return { computed, hasForeign };
    }
    const { visibility } = this;
    return {
      computed: computed.filter((each) => each.home.key === home.key || visibility.receives(home.key, each.home.key)),
      hasForeign: visibility.hasForeign || visibility.hasUnknownImport(home.key),
    };
  }
}

/** Whichever of the two wins, the same class or token stands behind it. */
function areAlike(a: Registration, b: Registration): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === 'alias') return a.needs.length > 0 && a.needs[0].key === b.needs.at(0)?.key;
  return a.kind === 'class' && a.target === b.target;
}
