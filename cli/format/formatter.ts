import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { FileChange } from '../../codemods/verdicts/results';

/** `text` is the new text where the file was clean before, and otherwise `after` as it was given. */
export type Outcome = { text: string } | { error: string };

export interface Formatter {
  label: string;
  packageName: string;
  /** One outcome for each change. `installed` is the package's folder. */
  format(changes: readonly FileChange[], installed: string): Outcome[];
}

/** The folder whose `node_modules` holds a package. Yarn's Plug'n'Play keeps packages elsewhere, and runs from the project. */
export function installerOf(installed: string): string {
  return process.versions.pnp
    ? process.cwd()
    : installed.slice(0, installed.lastIndexOf(`${path.sep}node_modules`) || 1);
}

/** Only there to end a formatter that hangs. */
const PATIENCE_MS = 600_000;

/** In a process of its own, so that a configuration or plugin that crashes, exits or prints cannot harm the run. */
export function runNode(args: string[], cwd: string, input: string): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, args, {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: PATIENCE_MS,
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
}

/** The line of a failed process's output that names the cause. */
export function failureOf({ error, stderr, status, signal }: SpawnSyncReturns<string>): string {
  const cause = /^\s*(?:×|\w*Error\b.*?:) (.+)/m.exec(stripVTControlCharacters(stderr ?? ''))?.[1];
  return cause ?? error?.message ?? `it ended with ${signal ?? `code ${status}`}`;
}
