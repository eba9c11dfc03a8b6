// One file's migration. jscodeshift's workers write while others still read, so each converts only what stays within its file.
import fs from 'node:fs';
import path from 'node:path';
import { planMigration } from '../../codemods/plan';
import type { TransformName } from '../../codemods/refactorings';
import { findProjectRoot } from '../../wiring/config/project-root';
import { Model, openProject } from '../../wiring/model/model';
import { isSourcePath } from '../../wiring/source/discover';
import { isReadable, parseFile } from '../../wiring/syntax/parse';
import { cached } from '../../wiring/util/collections';
import { withoutTrace } from './errors';
import { callOf } from './flags';
import { keptLines } from './kept';
import type { Transform } from './types';

const MARK = '\uFEFF';

const modelOf = cached((root: string): Model => new Model(openProject(root, { live: true })));

/** Stands in where `testUtils` gives no path. The source then belongs to the project of the current folder. */
function inlinePath(source: string): string {
  const names = ['inline-source.ts', 'inline-source.tsx'];
  return names.find((name) => isReadable(parseFile(name, source))) ?? names[0];
}

export function transformFile(
  name: TransformName,
  ...[{ source, path: given = inlinePath(source) }, api, options = {}]: Parameters<Transform>
): string | undefined {
  const exists = fs.existsSync(given);
  const file = exists ? fs.realpathSync(given) : path.resolve(given);
  if (!isSourcePath(file)) return undefined;
  const { style = 'property', verify, verifyWith, ...choices } = callOf(name, options).options;
  if (choices.only && !choices.only.some((className) => source.includes(className))) return undefined;
  if (verify || verifyWith !== undefined) throw withoutTrace('--verify and --verify-with need --run-in-band');
  if (name === 'extract-service') throw withoutTrace('extract-service creates a file, so it needs --run-in-band');
  const report = (line: string): void => api?.report?.(line);
  if (source.includes('\uFFFD')) {
    report('left alone: it is not UTF-8, which a worker would damage. Use --run-in-band.');
    return undefined;
  }
  const model = modelOf(findProjectRoot(exists ? file : process.cwd()));
  const mark = source.startsWith(MARK) ? MARK : '';
  model.project.setBuffer(file, source.slice(mark.length));
  const unreadable = model.project.unreadable().find((each) => each.file === file);
  if (unreadable) throw withoutTrace(`${given}:${unreadable.line ?? 1}: ${unreadable.message}`);

  const plan = planMigration(model, {
    ...choices,
    transforms: [name],
    style,
    inScope: (each) => each === file,
    concurrent: true,
    maxDependencies: Infinity,
  });
  for (const { line } of keptLines(plan)) report(line);
  if (plan.files.some((change) => change.file !== file)) {
    report('left alone: other files must change with it. Use the di-migrate command, or --run-in-band.');
    return undefined;
  }
  const mayNeedOtherFiles =
    plan.members.some(({ reason }) => reason === 'outside-paths') ||
    [...plan.pushDowns, ...plan.unused].some(({ status }) => status === 'kept');
  if (mayNeedOtherFiles) report('a worker changes only one file. --run-in-band would also convert what spans several.');
  return plan.files.length > 0 ? mark + plan.files[0].after : undefined;
}
