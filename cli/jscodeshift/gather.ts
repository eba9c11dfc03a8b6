// Under `--run-in-band`, one process is handed every file. Their results wait until all have come.
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { TransformOptions } from './types';

export interface Handed {
  path: string;
  source: string;
  report: (message: string) => void;
}

/** A file's new text, or what went wrong with it. */
export type Outcomes = Map<Handed, string | Error>;

/** By jscodeshift's options, of which each run has one object. */
const gathering = new WeakMap<TransformOptions, { files: Handed[]; outcomes: Promise<Outcomes> }>();

/** Gives the file's outcome. `work` is called once for the whole run. */
export async function gather(
  options: TransformOptions,
  file: Handed,
  work: (files: Handed[]) => Promise<Outcomes>,
): Promise<string | undefined> {
  if (!gathering.has(options)) {
    const files: Handed[] = [];
    const outcomes = allRead().then(() => {
      gathering.delete(options);
      return work(files);
    });
    gathering.set(options, { files, outcomes });
  }
  const { files, outcomes } = gathering.get(options)!;
  files.push(file);
  const outcome = (await outcomes).get(file);
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

/** jscodeshift does not tell a transform how many files there are, but it starts to read them all at once. */
async function allRead(): Promise<void> {
  // Where file descriptors run out, its graceful-fs has reads wait in this queue.
  const postponed = Reflect.get(fs, Symbol.for('graceful-fs.queue')) as unknown[] | undefined;
  do await setTimeout(10);
  while (postponed?.length || process.getActiveResourcesInfo().includes('FSReqCallback'));
}
