import { checkFiles } from '../rules/check';
import { commonResult, loadProject, withRelativeFile } from './load';
import { type CheckOptions, PRESETS } from './options';
import { oneOf } from './refusal';
import type { CheckResult } from './results';

/** Runs a preset's rules without ESLint. Changes no source. */
export async function runChecks(options: CheckOptions = {}): Promise<CheckResult> {
  const preset = oneOf('preset', options.preset ?? 'recommended', PRESETS);
  const loaded = loadProject(options, { cachesFacts: true });
  const { scope, project, model } = loaded;
  options.onProgress?.({ step: 'checking' });
  const unreadable = new Set(project.unreadable().map(({ file }) => file));
  const sources = project.sources().filter((file) => scope.includes(file) && !unreadable.has(file));
  const { files, rules } = checkFiles(model, sources, preset);
  return {
    command: 'check',
    ...commonResult(loaded, scope.includes),
    files: files.map((file) => withRelativeFile(scope, file)),
    rules,
  };
}
