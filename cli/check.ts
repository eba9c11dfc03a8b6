import { checkFiles, type Preset } from '../rules/check';
import { Baseline } from './baseline';
import { explain } from './explain';
import { Formatting } from './format';
import { commonResult, type Loaded, loadProject, withRelativeFile } from './load';
import { type CheckOptions, PRESETS } from './options';
import { nameSome, oneOf, Refusal } from './refusal';
import { RepairLoop } from './repair/loop';
import type { CheckResult } from './results';
import { resolveScope } from './scope';
import { requireGitUndo } from './write/git-guard';
import { Inputs } from './write/inputs';
import { writeAll } from './write/transaction';

interface PlannedChecks {
  result: CheckResult;
  /** Present where repairs or a baseline may have to be written. It writes every source or none. */
  write?: (signal: AbortSignal | undefined) => Promise<CheckResult>;
}

/** Runs a preset's rules without ESLint. Changes no source, except with `fix`. */
export async function runChecks(options: CheckOptions = {}): Promise<CheckResult> {
  const { result, write } = planChecks(options);
  return write ? write(options.signal) : result;
}

export function planChecks(options: CheckOptions): PlannedChecks {
  const preset = oneOf('preset', options.preset ?? 'recommended', PRESETS);
  if (options.explain !== undefined && (options.fix || options.baseline !== undefined))
    throw new Refusal(`--explain does not go with ${options.fix ? '--fix' : '--baseline'}`);
  if (options.baseline === undefined) {
    if (options.updateBaseline) throw new Refusal('--update-baseline needs --baseline <file>');
    return planRun(options, preset);
  }
  // Read first, so that a bad file costs no wait.
  const baseline = new Baseline(resolveScope(options), options.baseline, preset, options.updateBaseline ?? false);
  const planned = planRun(options, preset);
  const { result, save } = baseline.apply(planned.result);
  if (options.dryRun) return { result };
  async function write(signal: AbortSignal | undefined): Promise<CheckResult> {
    const { repairs } = (await planned.write?.(signal)) ?? {};
    save?.();
    return { ...result, ...(repairs && { repairs }), baseline: { ...result.baseline!, written: save !== undefined } };
  }
  return { result, write };
}

function planRun(options: CheckOptions, preset: Preset): PlannedChecks {
  const inputs = new Inputs();
  const loaded = loadProject(options, { cachesFacts: true }, options.fix ? inputs : undefined);
  const { scope } = loaded;
  options.onProgress?.({ step: 'checking' });
  if (options.explain !== undefined) {
    const common = commonResult(loaded, scope.includes);
    return {
      result: { command: 'check', ...common, files: [], rules: [], explanation: explain(loaded, options.explain) },
    };
  }
  if (!options.fix) return { result: check(loaded, preset) };

  const loop = new RepairLoop(loaded, preset);
  const formatting = new Formatting(loaded);
  const changes = formatting.apply(loop.run());
  // What is left is reported at its place in the text that is written.
  for (const { file, after } of changes) if (loaded.project.text(file) !== after) loaded.project.setText(file, after);
  const repairs = {
    written: false,
    findings: loop.repaired.map((finding) => withRelativeFile(scope, finding)),
    files: changes.map(({ edits: _, ...change }) => withRelativeFile(scope, change)),
  };
  const result = { ...check(loaded, preset), repairs };
  result.notices.push(...formatting.notices(changes));
  const outside = [...loop.outOfScope].map(scope.relative);
  if (outside.length > 0)
    result.notices.push(`Some repairs were left out, since they lie outside the given paths: ${nameSome(outside)}.`);
  if (options.dryRun) return { result };
  async function write(signal: AbortSignal | undefined): Promise<CheckResult> {
    const files = changes.map(({ file }) => file);
    if (!options.force) requireGitUndo(scope, files);
    await writeAll(scope, changes, { signal, onProgress: options.onProgress }, () => inputs.outdated(scope.root));
    return { ...result, repairs: { ...repairs, written: true } };
  }
  return { result, write };
}

function check(loaded: Loaded, preset: Preset): CheckResult {
  const { scope, project, model } = loaded;
  const unreadable = new Set(project.unreadable().map(({ file }) => file));
  const sources = project.sources().filter((file) => scope.includes(file) && !unreadable.has(file));
  const { files, rules, tangles } = checkFiles(model, sources, preset);
  return {
    command: 'check',
    ...commonResult(loaded, scope.includes),
    files: files.map((file) => withRelativeFile(scope, file)),
    rules,
    ...(tangles && {
      tangles: tangles.map(({ classes, cuts, findings }) => ({
        classes,
        cuts: cuts.map((cut) => withRelativeFile(scope, cut)),
        findings: findings.map((finding) => withRelativeFile(scope, finding)),
      })),
    }),
  };
}
