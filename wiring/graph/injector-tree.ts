// For containers without modules: which registrations are in the same container, and which replace others.
import { groupBy } from '../util/collections';
import { type Injector, mayBeSame } from './injectors';
import type { CallReading } from './read-calls';
import type { Registration } from './registration';
import { type Site, follows } from './sites';

type Load = CallReading['loads'][number];

export class InjectorTree {
  private readonly loadsOf: Map<string, Load[]>;

  constructor(loads: Load[]) {
    this.loadsOf = groupBy(loads, ({ bundle }) => bundle.key);
  }

  /** Those of the registrations that the nearest container to `injector` holds, or else all that may be in its reach. */
  nearest(injector: Injector, registrations: Registration[]): Registration[] {
    if (registrations.length === 0 || injector.kind === 'unknown') return registrations;
    for (
      let level = this.withLoaders(injector);
      level.length > 0;
      level = level.flatMap(({ parent }) => parent ?? [])
    ) {
      const isOnLevel = (other: Injector): boolean => level.some((each) => mayBeSame(each, other));
      const held = registrations.filter((each) => this.withLoaders(each.injector).some(isOnLevel));
      // One whose container is not known may be in this one too.
      if (held.length > 0)
        return registrations.filter((each) => held.includes(each) || this.mayBeAnywhere(each, injector));
    }
    return registrations.filter((each) => !areApart(injector, each.injector));
  }

  /** Whether it is a container, or a bundle that one is seen to load. */
  isInContainer(injector: Injector): boolean {
    return this.withLoaders(injector).some(isContainer);
  }

  /** Leaves out those that a later one is sure to replace. */
  surviving(registrations: Registration[]): Registration[] {
    const replacing = registrations.filter(({ replaces }) => replaces);
    return registrations.filter(
      (old) => !replacing.some((next) => next !== old && comesAfter(next, old) && this.isWherever(next, old)),
    );
  }

  /** Whether one may arrive in the other's container, and after it. */
  mayFollow(next: Registration, old: Registration): boolean {
    const isEarlier = next.file === old.file && next.root === old.root && !old.isDeclared && next.start < old.start;
    const mayBeOne =
      !isContainer(next.injector) || !isContainer(old.injector) || mayBeSame(next.injector, old.injector);
    return mayBeOne && !isEarlier && (old.isDeclared || !next.isDeclared);
  }

  /** Whether both are sure to be in one container, wherever either is. */
  areTogether(a: Site, b: Site): boolean {
    return this.isWherever(a, b) && this.isWherever(b, a);
  }

  /** Whether `site` is sure to be in every container that `other` is in. */
  private isWherever(site: Site, other: Site): boolean {
    if (site.injector.kind === 'unknown' || !follows(site, other)) return false;
    if (site.injector.key === other.injector.key) return runTogether(site, other);
    const arrivals = this.arrivals(site);
    return this.arrivals(other).some((theirs) =>
      arrivals.some(
        (ours) =>
          ours.injector.kind !== 'unknown' &&
          ours.injector.key === theirs.injector.key &&
          follows(ours, theirs) &&
          runTogether(ours, theirs),
      ),
    );
  }

  /** The calls that put a registration into a container: its own, or those that load its bundle. */
  private arrivals(site: Site): Site[] {
    return site.injector.kind === 'bundle' ? (this.loadsOf.get(site.injector.key) ?? []) : [site];
  }

  private withLoaders(injector: Injector): Injector[] {
    return injector.kind === 'bundle'
      ? [injector, ...(this.loadsOf.get(injector.key) ?? []).map((load) => load.injector)]
      : [injector];
  }

  private mayBeAnywhere({ injector, replaces }: Registration, from: Injector): boolean {
    return !this.isInContainer(injector) && (replaces || from.kind !== 'container');
  }
}

function isContainer({ kind }: Injector): boolean {
  return kind === 'container' || kind === 'global';
}

/** Code in different functions, or at the top of different files, may belong to different programs. */
function runTogether(a: Site, b: Site): boolean {
  return (a.isDeclared && b.isDeclared) || (a.root === b.root && a.origin === b.origin);
}

function comesAfter(next: Registration, old: Registration): boolean {
  return next.file === old.file && next.root === old.root ? next.start > old.start : !old.replaces;
}

function areApart(a: Injector, b: Injector): boolean {
  const root = (injector: Injector): Injector => (injector.parent ? root(injector.parent) : injector);
  return root(a).kind === 'container' && root(b).kind === 'container' && !mayBeSame(root(a), root(b));
}
