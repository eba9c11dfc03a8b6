// The members for which the user takes a doubt to be unfounded, and the doubts that this has overridden.
import type { Blocker } from './blocker';

interface Subject {
  id: string;
  name: string;
  owner: { name: string };
}

/** Gives a blocker back, unless it is a doubt that is overridden. The checks after it then still run. */
export type Weigh = (blocker: Blocker | undefined) => Blocker | undefined;

/** What `--assume-safe` may call a member. */
export function namesOf(owner: string, member: string): string[] {
  return [owner, `${owner}.${member}`];
}

export class Assumptions {
  private readonly overridden = new Map<string, Map<string, Blocker>>();

  constructor(private readonly names: readonly string[] = []) {}

  /** What is left of a blocker that stands in the way of these members. `moves` are those that it still keeps. */
  weigh<Member extends Subject>(
    blocker: Blocker | undefined,
    members: Member[],
  ): (Blocker & { moves?: Member[] }) | undefined {
    if (!blocker?.isDoubt) return blocker;
    const others = members.filter(
      ({ owner, name }) => !namesOf(owner.name, name).some((it) => this.names.includes(it)),
    );
    if (others.length === members.length) return blocker;
    if (others.length > 0) return { ...blocker, moves: others };
    const key = `${blocker.reason} ${blocker.cause?.file.path} ${blocker.cause?.start}`;
    for (const { id } of members) {
      const doubts = this.overridden.get(id) ?? new Map<string, Blocker>();
      if (!doubts.has(key)) this.overridden.set(id, doubts.set(key, blocker));
    }
    return undefined;
  }

  overriddenFor({ id }: Subject): Blocker[] {
    return [...(this.overridden.get(id)?.values() ?? [])];
  }
}
