// One file's migration under jscodeshift. Workers write while others still read, so each converts only what stays within its file.
import fs from 'node:fs';
import path from 'node:path';
import { cached } from '../wiring/util/collections';
import { Model, openProject } from '../wiring/model/model';
import { findProjectRoot } from '../wiring/config/project-root';
import { isSourcePath } from '../wiring/source/discover';
import { planMigration } from './plan';
import type { TransformName } from './refactorings';

/** The part of jscodeshift's transform interface that is used, so that its types need not be installed. */
export type Transform = (
  file: { path: string; source: string },
  api?: { report?(message: string): void },
  options?: Record<string, unknown>,
) => string | undefined;

const MARK = '\uFEFF';

const modelOf = cached((root: string): Model => new Model(openProject(root, { live: true })));

export function transformFile(
  name: TransformName,
  ...[{ path: given, source }, api, options]: Parameters<Transform>
): string | undefined {
  const exists = fs.existsSync(given);
  const file = exists ? fs.realpathSync(given) : path.resolve(given);
  if (!isSourcePath(file)) return undefined;
  if (source.includes('\uFFFD')) {
    api?.report?.('left alone: it is not UTF-8, which jscodeshift would damage. Use the di-migrate command.');
    return undefined;
  }
  const model = modelOf(findProjectRoot(exists ? file : process.cwd()));
  const mark = source.startsWith(MARK) ? MARK : '';
  model.project.setBuffer(file, source.slice(mark.length));
  const unreadable = model.project.unreadable().find((each) => each.file === file);
  if (unreadable) throw new Error(`${given}:${unreadable.line ?? 1}: ${unreadable.message}`);

  const style = options?.style === 'assign' ? 'assign' : 'property';
  const plan = planMigration(model, {
    transforms: [name],
    style,
    inScope: (each) => each === file,
    concurrent: true,
    maxDependencies: Infinity,
  });
  for (const { status, reason, message, member, class: owner } of plan.members) {
    if (status === 'kept' && reason !== 'not-selected')
      api?.report?.(`kept ${owner}.${member} (${reason}): ${message}`);
  }
  for (const { status, message, member, class: owner } of plan.pushDowns)
    if (status === 'kept') api?.report?.(`kept ${owner}.${member} in its base: ${message}`);
  for (const { status, message, member, class: owner } of plan.unused)
    if (status === 'kept') api?.report?.(`kept the unused ${owner}.${member}: ${message}`);
  if (plan.files.some((change) => change.file !== file)) {
    api?.report?.(
      'left alone: other files must change with it, which jscodeshift cannot do. Use the di-migrate command.',
    );
    return undefined;
  }
  return plan.files.length > 0 ? mark + plan.files[0].after : undefined;
}
