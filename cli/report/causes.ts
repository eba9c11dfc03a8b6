// Kept members by the line that keeps them, and the doubts that were overridden.
import type { KeptReason } from '../../codemods/verdicts/reasons';
import type { MemberVerdict, Obstacle, Place } from '../../codemods/verdicts/results';
import { groupBy } from '../../wiring/util/collections';

/** The remedy for these is to install, configure or run something, not to edit the line. */
const MENDED_ELSEWHERE: ReadonlySet<string> = new Set(['unreadable-base', 'outside-paths', 'toolchain', 'forwarding']);
const NAMES_SHOWN = 5;

export interface SharedCause extends Place {
  reason: KeptReason;
  members: MemberVerdict[];
}

/** The lines that keep more than one of these members, biggest first. */
export function sharedCauses(members: MemberVerdict[]): SharedCause[] {
  const caused = members.filter(({ status, cause }) => status === 'kept' && cause);
  return [...groupBy(caused, ({ reason, cause }) => `${reason} ${cause!.line} ${cause!.file}`).values()]
    .filter((group) => group.length > 1)
    .map((group) => ({ ...group[0].cause!, reason: group[0].reason!, members: group }))
    .sort((a, b) => b.members.length - a.members.length);
}

export function isMendedInPlace({ reason }: SharedCause): boolean {
  return !MENDED_ELSEWHERE.has(reason);
}

/** "Up to", since a member's first obstacle may hide another. */
export function causeTitle(cause: SharedCause): string {
  return isMendedInPlace(cause)
    ? `Change this line to free up to ${cause.members.length} members.`
    : `This line keeps ${cause.members.length} members.`;
}

export function memberNames(members: MemberVerdict[]): string {
  const names = members.slice(0, NAMES_SHOWN).map((verdict) => `${verdict.class}.${verdict.member}`);
  return names.join(', ') + (members.length > NAMES_SHOWN ? ` and ${members.length - NAMES_SHOWN} more` : '');
}

/** A kept member's message, which says so where `--assume-safe` would override it. */
export function keptMessage({ message, isDoubt }: Pick<MemberVerdict, 'message' | 'isDoubt'>): string | undefined {
  return isDoubt ? `${message} This is a doubt, which --assume-safe overrides.` : message;
}

/** Each overridden doubt once, with the members that moved in spite of it. */
export function assumptionsOf(members: MemberVerdict[]): (Obstacle & { members: MemberVerdict[] })[] {
  const pairs = members.flatMap((member) => (member.assumed ?? []).map((doubt) => ({ member, doubt })));
  return [...groupBy(pairs, ({ doubt }) => JSON.stringify(doubt)).values()].map((group) => ({
    ...group[0].doubt,
    members: group.map(({ member }) => member),
  }));
}
