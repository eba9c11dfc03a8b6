// How registrations in containers without modules stand to each other: together, apart, or one in another's place.
import { groupBy } from '../util/collections';
import { type Home, mayBeSame } from './homes';
import type { CallReading } from './read-calls';
import type { Registration } from './registration';
import { type Site, follows } from './sites';

type Load = CallReading['loads'][number];

export class Placement {
  private readonly loadsOf: Map<string, Load[]>;

  constructor(loads: Load[]) {
    this.loadsOf = groupBy(loads, ({ bundle }) => bundle.key);
  }

  /** Those of the registrations that the nearest container to `home` holds, or else all that may be in its reach. */
  nearest(home: Home, registrations: Registration[]): Registration[] {
    if (registrations.length === 0 || home.kind === 'unknown') return registrations;
    for (let level = this.places(home); level.length > 0; level = level.flatMap(({ parent }) => parent ?? [])) {
      const isOnLevel = (place: Home): boolean => level.some((each) => mayBeSame(each, place));
      const held = registrations.filter((each) => this.places(each.home).some(isOnLevel));
      // One whose container is not known may be in this one too.
      if (held.length > 0) return registrations.filter((each) => held.includes(each) || this.isAdrift(each, home));
    }
    return registrations.filter((each) => !areApart(home, each.home));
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
    const mayBeOne = !isContainer(next.home) || !isContainer(old.home) || mayBeSame(next.home, old.home);
    return mayBeOne && !isEarlier && (old.isDeclared || !next.isDeclared);
  }

  /** Whether both are sure to be in one container, wherever either is. */
  areTogether(a: Site, b: Site): boolean {
    return this.isWherever(a, b) && this.isWherever(b, a);
  }

  private isWherever(site: Site, other: Site): boolean {
    if (site.home.kind === 'unknown' || !follows(site, other)) return false;
    if (site.home.key === other.home.key) return runTogether(site, other);
    const arrivals = this.arrivals(site);
    return this.arrivals(other).some((theirs) =>
      arrivals.some(
        (ours) =>
          ours.home.kind !== 'unknown' &&
          ours.home.key === theirs.home.key &&
          follows(ours, theirs) &&
          runTogether(ours, theirs),
      ),
    );
  }

  /** The calls that put a registration into a container: its own, or those that load its bundle. */
  private arrivals(site: Site): Site[] {
    return site.home.kind === 'bundle' ? (this.loadsOf.get(site.home.key) ?? []) : [site];
  }

  private places(home: Home): Home[] {
    return home.kind === 'bundle' ? [home, ...(this.loadsOf.get(home.key) ?? []).map((load) => load.home)] : [home];
  }

  private isAdrift({ home, replaces }: Registration, from: Home): boolean {
    const isPlaced = this.places(home).some(isContainer);
    return !isPlaced && (replaces || from.kind !== 'container');
  }
}

function isContainer({ kind }: Home): boolean {
  return kind === 'container' || kind === 'global';
}

/** Code in different functions, or at the top of different files, may belong to different programs. */
function runTogether(a: Site, b: Site): boolean {
  return (a.isDeclared && b.isDeclared) || (a.root === b.root && a.origin === b.origin);
}

function comesAfter(next: Registration, old: Registration): boolean {
  return next.file === old.file && next.root === old.root ? next.start > old.start : !old.replaces;
}

function areApart(a: Home, b: Home): boolean {
  const root = (home: Home): Home => (home.parent ? root(home.parent) : home);
  return root(a).kind === 'container' && root(b).kind === 'container' && !mayBeSame(root(a), root(b));
}
