// Groups of methods that have dependencies to themselves. This only searches a class's parts, and so is cheap.
import { cached, reachable } from '../../wiring/util/collections';
import { type Part, rangesOf } from '../refactorings/extract-service/parts';

export interface Group {
  /** The methods to name in the command. */
  members: string[];
  /** Those, with the helpers and the state that go along. */
  moving: Set<Part>;
  needs: Part[];
  loses: Part[];
  size: number;
}

/** The class gains the new service, so losing one dependency is no gain. */
const MIN_LOST = 2;
/** With more of the code or of the dependencies, the service is the old class under another name. */
const MAX_SHARE = 2 / 3;
/** The share of the service's dependencies that its methods use, on average. With less, it has several jobs itself. */
const MIN_COHESION = 0.4;

/** Best first. No group holds a part that `isPinned`. */
export function groupsOf(parts: Part[], isPinned: (part: Part) => boolean): Group[] {
  const dependencies = parts.filter(({ kind }) => kind === 'dependency');
  const users = new Map(parts.map((part) => [part, parts.filter(({ needs }) => needs.has(part))]));
  const sizeOf = (some: Iterable<Part>): number =>
    [...some]
      .flatMap((part) => (part.kind === 'method' ? rangesOf(part) : []))
      .reduce((sum, { start, end }) => sum + end - start, 0);
  const maxSize = sizeOf(parts) * MAX_SHARE;
  const maxNeeds = Math.ceil(dependencies.length * MAX_SHARE);

  /** All that has to move for the class to lose a dependency. */
  function bundleOf(dependency: Part): Set<Part> | undefined {
    const holders = reachable([dependency], (part) => (part.isCopyable ? users.get(part)! : []));
    const bundle = reachable(holders, (part) =>
      part.kind === 'method' || part.isCopyable ? part.needs : [...part.needs, ...users.get(part)!],
    );
    const staysAnyway = holders.size === 1 || [...holders].some((part) => part.isCopyable && part.isPublic);
    return staysAnyway || [...bundle].some((part) => part.kind === 'setup' || isPinned(part)) ? undefined : bundle;
  }
  const bundles = new Map(dependencies.map((each) => [each, bundleOf(each)]));

  function groupOf(moving: Set<Part>): Group {
    const needs = dependencies.filter((each) => moving.has(each));
    const loses = needs.filter(
      (each) => bundles.get(each) && [...bundles.get(each)!].every((part) => moving.has(part)),
    );
    const isNamed = (part: Part): boolean => {
      const callers = users.get(part)!.filter((each) => each !== part);
      return part.isPublic || callers.length === 0 || callers.some((each) => !moving.has(each));
    };
    const members = parts.filter((part) => part.kind === 'method' && moving.has(part) && isNamed(part));
    return { members: members.map(({ name }) => name), moving, needs, loses, size: sizeOf(moving) };
  }
  const fits = ({ needs, size }: Group): boolean => size <= maxSize && needs.length <= maxNeeds;
  const shared = ({ needs, loses }: Group): number => needs.length - loses.length;

  const reachedBy = cached((method: Part) => reachable([method], ({ needs }) => needs));
  function isCohesive({ members, needs }: Group): boolean {
    const counts = parts
      .filter(({ kind, name }) => kind === 'method' && members.includes(name))
      .map((method) => needs.filter((each) => reachedBy(method).has(each)).length)
      .filter((count) => count > 0);
    return counts.reduce((sum, count) => sum + count, 0) >= counts.length * needs.length * MIN_COHESION;
  }

  // A group grows only by the other users of a dependency that it has, which keeps it to one subject.
  const found = new Map<string, Group>();
  for (const bundle of bundles.values()) {
    let group: Group | undefined = bundle && groupOf(bundle);
    while (group && fits(group) && !found.has(group.members.join())) {
      const { moving, needs, loses, members }: Group = group;
      found.set(members.join(), group);
      [group] = needs
        .filter((each) => bundles.get(each) && !loses.includes(each))
        .map((each) => groupOf(new Set([...moving, ...bundles.get(each)!])))
        .filter(fits)
        .sort((a, b) => shared(a) - shared(b) || a.size - b.size);
    }
  }
  return [...found.values()]
    .filter(
      (group) => group.members.length > 0 && group.loses.length >= MIN_LOST && shared(group) <= group.loses.length + 1,
    )
    .filter(isCohesive)
    .sort((a, b) => b.loses.length - a.loses.length || shared(a) - shared(b) || a.size - b.size);
}
