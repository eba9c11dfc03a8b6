import v8 from 'node:v8';

/**
 * A run lasts seconds, too short for the optimizing compiler's usual effort to pay for itself. The flags hold for the
 * whole process, so this is only for one that is di-migrate's own.
 */
export function tuneEngine(): void {
  v8.setFlagsFromString('--no-turbo-inlining');
  // Later versions of V8 have no such flag, and would print an error.
  if (process.versions.v8.startsWith('11.')) v8.setFlagsFromString('--interrupt-budget=200000');
}
