import { planMigration as planChanges } from '../codemods/plan';
import { DEFAULT_TRANSFORMS, TRANSFORMS } from '../codemods/refactorings';
import type { MigrationPlan, PlanOptions } from '../codemods/verdicts/results';
import type { Model } from '../wiring/model/model';
import { commonResult, loadProject, withRelativeFile } from './load';
import { type ApplyOptions, type MigrateOptions, type RunOptions, STYLES } from './options';
import { nameSome, oneOf, Refusal } from './refusal';
import type { MigrationResult } from './results';
import { resolveScope, type Scope } from './scope';
import { verifiedPlan } from './verify';
import { requireGitUndo } from './write/git-guard';
import { recover, requireCreatable, writeAll } from './write/transaction';

/** The edits behind each result, kept out of it so that a result stays plain data for reports. */
const pending = new WeakMap<MigrationResult, { scope: Scope; plan: MigrationPlan }>();

/** Works out a migration. Writes nothing to the project. */
export async function planMigration(options: MigrateOptions = {}): Promise<MigrationResult> {
  const transforms = (options.transforms ?? DEFAULT_TRANSFORMS).map((name) => oneOf('transform', name, TRANSFORMS));
  const style = oneOf('style', options.style ?? 'property', STYLES);
  const loaded = loadProject(options);
  const { scope, model } = loaded;
  options.onProgress?.({ step: 'planning' });
  if (options.only) requireClasses(model, options.only);
  // An unreadable file anywhere may hide a subclass or a caller.
  const common = commonResult(loaded, () => true);
  const { maxDependencies } = common;
  const settings: PlanOptions = { transforms, style, only: options.only, inScope: scope.includes, maxDependencies };
  function planner(rejected?: PlanOptions['rejected']): MigrationPlan {
    const plan = planChanges(model, { ...settings, rejected });
    requireCreatable(scope, plan.files);
    return plan;
  }
  const { plan, notices } = options.verify
    ? await verifiedPlan(scope, planner, options)
    : { plan: planner(), notices: [] };
  const result: MigrationResult = {
    command: 'migrate',
    ...common,
    notices: [...common.notices, ...notices],
    written: false,
    members: plan.members.map((member) => ({
      ...withRelativeFile(scope, member),
      ...(member.cause && { cause: withRelativeFile(scope, member.cause) }),
    })),
    files: plan.files.map(({ edits: _, ...change }) => withRelativeFile(scope, change)),
    madeReadonly: plan.changes.filter(({ kind }) => kind === 'readonly').length,
    advice: plan.advice.map((advice) => withRelativeFile(scope, advice)),
  };
  pending.set(result, { scope, plan });
  return result;
}

/** Writes every file of a planned migration, or none. */
export async function applyMigration(planned: MigrationResult, options: ApplyOptions = {}): Promise<MigrationResult> {
  const found = pending.get(planned);
  if (!found) throw new Refusal('applyMigration takes the very object that planMigration returned');
  const { scope, plan } = found;
  const files = plan.files.map(({ file }) => file);
  if (!options.force) requireGitUndo(scope, files);
  await writeAll(scope, plan.files, options);
  return { ...planned, written: true };
}

/** Finishes or undoes a migration that was killed while it wrote, and says what it did, if there was one. */
export function recoverMigration(options: RunOptions = {}): string | undefined {
  return recover(resolveScope(options));
}

function requireClasses(model: Model, names: readonly string[]): void {
  const known = new Set(Array.from(model.classes(), ({ name }) => name));
  const unknown = names.filter((name) => !known.has(name));
  if (unknown.length === 0) return;
  const meant = [...known].find((name) => name?.toLowerCase() === unknown[0].toLowerCase());
  throw new Refusal(`--only: the project has no class ${nameSome(unknown)}${meant ? `; did you mean ${meant}?` : ''}`);
}
