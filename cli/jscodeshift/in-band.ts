// Under `--run-in-band` the command's own planner and writer do the work, so that every file changes or none.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import type { TransformName } from '../../codemods/refactorings';
import { ProgressLine } from '../progress';
import { extractionLines } from '../report/extraction';
import { migrate } from '../run';
import { forJscodeshift, withoutTrace } from './errors';
import { callOf } from './flags';
import type { Handed, Outcomes } from './gather';
import { keptLines } from './kept';
import { pathsByProject } from './paths';
import type { TransformOptions } from './types';

interface Run {
  name: TransformName;
  options: TransformOptions;
}

export async function migrateAll(run: Run, files: Handed[]): Promise<Outcomes> {
  const outcomes: Outcomes = new Map();
  // Of a file and a link to it, one is enough.
  const byPath = new Map(files.map((file) => [fs.realpathSync(file.path), file]));
  for (const project of pathsByProject([...byPath.keys()].sort())) {
    const handed = new Map(project.files.map((file) => [file, byPath.get(file)!]));
    await migrateProject(run, project.paths, handed, outcomes).catch((error: Error) =>
      outcomes.set(byPath.get(project.files[0])!, forJscodeshift(error)),
    );
  }
  return outcomes;
}

async function migrateProject(
  run: Run,
  paths: string[],
  handed: Map<string, Handed>,
  outcomes: Outcomes,
): Promise<void> {
  const call = callOf(run.name, run.options);
  const progress = new ProgressLine(process.stderr);
  // jscodeshift writes whatever the state of git.
  const work = migrate({ ...call, options: { ...call.options, paths }, force: true }, progress);
  const result = await work.finally(() => progress.clear());

  const [first] = handed.values();
  const absolute = (file: string): string => path.resolve(result.cwd, file);
  const report = (file: string, line: string): void => (handed.get(absolute(file)) ?? first).report(line);
  for (const notice of result.notices) first.report(notice);
  for (const { file, line } of keptLines(result)) report(file, line);
  for (const line of extractionLines(result.extraction)) report(result.extraction!.file, line);
  for (const { file, line = 1, message } of result.errors) {
    const unreadable = handed.get(absolute(file));
    if (unreadable) outcomes.set(unreadable, withoutTrace(`${file}:${line}: ${message}`));
    else first.report(`${file}:${line}: ${message}`);
  }
  for (const { file, after } of result.files) {
    const changed = handed.get(absolute(file));
    if (!changed) continue;
    // jscodeshift counts a file only if it gets a text, and writes that once more, as UTF-8.
    const bytes = fs.readFileSync(changed.path);
    if (call.dryRun) outcomes.set(changed, after);
    else if (isUtf8(bytes)) outcomes.set(changed, bytes.toString());
    else changed.report('migrated. It is not UTF-8, so jscodeshift counts it as skipped.');
  }
}
