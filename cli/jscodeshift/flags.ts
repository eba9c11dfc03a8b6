import type { TransformName } from '../../codemods/refactorings';
import { type MigrateCall, parseCall } from '../arguments';
import type { TransformOptions } from './types';

const WITH_VALUES = ['only', 'members', 'into', 'assume-safe', 'style', 'max-forwarding', 'verify-with'];

/** Reads jscodeshift's options as the command reads its flags. A script may spell them as the API does: `assumeSafe`. */
export function callOf(name: TransformName, options: TransformOptions): MigrateCall {
  const flags = WITH_VALUES.flatMap((flag) => {
    const values = options[flag] ?? options[flag.replace(/-(.)/, (_, letter: string) => letter.toUpperCase())] ?? [];
    return [values].flat().map((value) => `--${flag}=${value === true ? '' : String(value)}`);
  });
  if (options.verify) flags.push('--verify');
  if (options.dry) flags.push('--dry-run');
  return parseCall([`--transform=${name}`, ...flags]) as MigrateCall;
}
