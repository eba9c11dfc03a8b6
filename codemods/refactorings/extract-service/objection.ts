import type { Blocker } from '../../verdicts/blocker';

/** Why an extraction cannot be made. */
export interface Objection extends Pick<Blocker, 'message' | 'cause'> {
  /** The member at fault, unless it is the class as a whole. */
  member?: string;
  /** The methods that would have to move too. */
  alsoNeeds?: string[];
}

export function objection(
  member: string | undefined,
  message: string,
  file?: NonNullable<Blocker['cause']>['file'],
  at?: { start: number },
): Objection {
  return { member, message, cause: file && { file, start: at?.start ?? 0 } };
}

export function isObjection(value: object): value is Objection {
  return 'message' in value;
}
