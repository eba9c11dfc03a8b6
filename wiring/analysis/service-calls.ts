// The state behind calls of the project's services. `this.id = ids.next()` looks like a question, and changes `ids`.
import type { InjectionPoint, WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import type { MemberFacts, Use } from '../syntax/facts';
import { ADDING_METHODS } from '../syntax/read-calls';
import { Reach } from './reach';

const REMOVING_METHODS = new Set(['pop', 'shift', 'delete', 'clear']);

/** A member of a dependency that is run or read. */
export interface Visit {
  member: MemberFacts;
  /** The key of the token under which its object was injected. */
  key: string;
  /** It assigns a field of that object, or adds to or removes from one. */
  changes: boolean;
}

export function changesField({ kind, member = '' }: Use): boolean {
  return kind === 'write' || ADDING_METHODS.has(member) || REMOVING_METHODS.has(member);
}

/** All that `uses` of `this` in a class lead to in its dependencies, and what is taken from `parameters` by their bare names. */
export function visitsFrom(model: Model, wired: WiredClass, uses: Use[], parameters: InjectionPoint[]): Visit[] {
  const visits: Visit[] = [];
  const seen = new Set<MemberFacts>();
  const enter = (point: InjectionPoint, name: string): void => {
    const { request } = point;
    if (!request.token) return;
    for (const target of model.get(Reach).ofDependency({ point, request })) run(target, name, request.token.key);
  };
  const run = (object: WiredClass, name: string, key: string | undefined): void => {
    const members = model.hierarchy.lineage(object).flatMap(({ facts, isLibrary }) => (isLibrary ? [] : facts.members));
    for (const member of members.filter((each) => each.name === name && each.fn && !seen.has(each))) {
      seen.add(member);
      if (key !== undefined) visits.push({ member, key, changes: member.uses.some(changesField) });
      follow(object, member.uses, key);
    }
  };
  const follow = (object: WiredClass, found: Use[], key: string | undefined): void => {
    const points = model.hierarchy.lineage(object).flatMap((each) => [...(each.parameters ?? []), ...each.members]);
    for (const { kind, name, member, timing } of found) {
      if ((kind !== 'read' && kind !== 'call') || (key === undefined && timing !== 'now')) continue;
      const point = points.find((each) => each.name === name);
      if (point && member !== undefined) enter(point, member);
      else if (kind === 'call' || member === undefined) run(object, name, key);
    }
  };
  follow(wired, uses, undefined);
  for (const point of parameters) for (const name of point.parameter?.binding.accessed ?? []) enter(point, name);
  return visits;
}
