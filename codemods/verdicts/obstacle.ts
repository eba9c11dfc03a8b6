import type { Range } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import type { Blocker } from './blocker';

/** Why a member stays in its base class. It has no kept reason, since the member may still move to the constructor. */
export type Obstacle = Omit<Blocker, 'reason'>;

export function obstacle(message: string, file?: FileFacts, at?: Pick<Range, 'start'>): Obstacle {
  return { message, cause: file && { file, start: at?.start ?? 0 } };
}

/** An obstacle that the source can neither confirm nor rule out, which `--assume-safe` overrides. */
export function doubt(...parts: Parameters<typeof obstacle>): Obstacle {
  return { ...obstacle(...parts), isDoubt: true };
}
