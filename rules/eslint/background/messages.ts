// What passes between ESLint's thread, the relay and the checker.
import type { MessagePort } from 'node:worker_threads';
import type { OptionValues } from '../../rule';
import type { Problem } from '../problems';

export interface LintedFile {
  name: string;
  text: string;
  /** ESLint's settings for the plugin. */
  settings: unknown;
}

export interface RuleRun {
  rule: string;
  options: OptionValues | undefined;
}

export interface Request extends LintedFile {
  runs: RuleRun[];
}

export interface Answer extends LintedFile {
  /** Otherwise the file was checked ahead of ESLint. */
  wasRequested: boolean;
  /** In the order of `Request.runs`. Empty where the check failed. */
  problems: Problem[][];
  /** Why the file cannot be checked at all. */
  refusal?: string;
}

/** An answer that was requested comes last. */
export type Reply = Answer[] | 'ended';

export interface RelaySetup {
  port: MessagePort;
  /** Goes up when the relay has started and with each reply, to wake the thread that waits. */
  signals: Int32Array;
}
