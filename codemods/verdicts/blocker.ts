import type { Range } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import type { KeptReason } from './reasons';

/** Why something cannot be moved. */
export interface Blocker {
  reason: KeptReason;
  message: string;
  /** The code that stands in the way. */
  cause?: { file: Pick<FileFacts, 'path' | 'text'>; start: number };
  /** The source cannot tell whether the move would break anything, so `--assume-safe` may override this. */
  isDoubt?: true;
}

export function blocked(
  reason: KeptReason,
  message: string,
  file?: Pick<FileFacts, 'path' | 'text'>,
  at?: Pick<Range, 'start'>,
): Blocker {
  return { reason, message, cause: file && { file, start: at?.start ?? 0 } };
}

export function doubt(blocker: Blocker): Blocker {
  return { ...blocker, isDoubt: true };
}

export function isBlocker(value: unknown): value is Blocker {
  return typeof value === 'object' && value !== null && 'reason' in value;
}
