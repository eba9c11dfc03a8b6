import type { Range } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import type { Blocker } from './blocker';

/** Why a member is not removed or pushed down. It has no kept reason, since the member may still move to the constructor. */
export type Obstacle = Omit<Blocker, 'reason'>;

export function obstacle(message: string, file?: FileFacts, at?: Pick<Range, 'start'>): Obstacle {
  return { message, cause: file && { file, start: at?.start ?? 0 } };
}

/** An obstacle that the source can neither confirm nor rule out, which `--assume-safe` overrides. */
export function doubt(...parts: Parameters<typeof obstacle>): Obstacle {
  return { ...obstacle(...parts), isDoubt: true };
}

/** A certain obstacle is the one to show. `isAssumed` overrides the doubts. */
export function blockerAmong(obstacles: Obstacle[], isAssumed = false): Obstacle | undefined {
  return obstacles.find(({ isDoubt }) => !isDoubt) ?? (isAssumed ? undefined : obstacles.at(0));
}
