// Which parts of a class go with the named methods, and which stay.
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { firstOf, reachable } from '../../../wiring/util/collections';
import { type Objection, objection } from './objection';
import { type Part, Parts, rangesOf } from './parts';

export interface Division {
  owner: WiredClass;
  named: Part[];
  /** All that the new service has, in source order. */
  moving: Part[];
  /** All that the old class goes on having. A part that both need is in both lists. */
  staying: Part[];
}

export function divide(model: Model, owner: WiredClass, names: readonly string[]): Division | Objection {
  const parts = model.get(Parts).of(owner);
  const named = parts.filter(({ name, kind }) => names.includes(name) && kind === 'method');
  const moving = reachable(named, ({ needs }) => needs);
  // Any code may read a public dependency, so the class keeps its own.
  const roots = parts.filter((part) => !moving.has(part) || (part.isCopyable && part.isPublic));
  const staying = reachable(roots, ({ needs }) => [...needs].filter(({ isCopyable }) => isCopyable));
  const users = (part: Part): Part[] => [...staying].filter(({ needs }) => needs.has(part));
  // What must move and cannot: the class still needs it, or other code may call it and it was not named.
  const torn = [...moving].filter(
    (part) =>
      !named.includes(part) &&
      !part.isCopyable &&
      (users(part).length > 0 || (part.isPublic && part.kind === 'method')),
  );
  if (torn.length === 0)
    return {
      owner,
      named,
      moving: parts.filter((each) => moving.has(each)),
      staying: parts.filter((each) => staying.has(each)),
    };

  const [part] = torn;
  const mover = firstOf(moving, (each) => (each !== part && each.needs.has(part) ? each.name : undefined));
  const [user] = users(part);
  const message = !user
    ? `${mover} calls ${part.name}, which is public and not among the members.`
    : `${mover} and ${user.name}, which stays, both use ${part.name}${part.kind === 'method' ? '' : ', and state cannot be split'}.`;
  const blamed = torn.flatMap((each) => (each.kind === 'method' ? [each] : users(each)));
  const canFollow = blamed.every(({ kind, isStatic }) => kind === 'method' && !isStatic);
  return {
    ...objection(part.name, message, owner.file, rangesOf(part)[0]),
    alsoNeeds: canFollow ? blamed.map(({ name }) => name) : undefined,
  };
}

/** The parts that the old class no longer has. */
export function leaving({ moving, staying }: Division): Part[] {
  return moving.filter((part) => !staying.includes(part));
}

/** Whether two old objects that shared one new service could notice. */
export function movesState({ moving }: Division): boolean {
  return moving.some(({ kind, isCopyable, isStatic }) => kind !== 'method' && !isCopyable && !isStatic);
}

/** The named methods that the code which stays calls. */
export function calledFromClass({ named, staying }: Division): Part[] {
  return named.filter((part) => staying.some(({ needs }) => needs.has(part)));
}
