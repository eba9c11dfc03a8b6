import { planMigration as planChanges } from '../codemods/plan';
import { DEFAULT_TRANSFORMS, TRANSFORMS } from '../codemods/refactorings';
import type { EarlyVerdict, MigrationPlan, Place, PlanOptions } from '../codemods/verdicts/results';
import type { Model } from '../wiring/model/model';
import { needlessAssumptionNotices, requireMembers } from './assume-safe';
import { Formatting } from './format';
import { commonResult, loadProject, withRelativeFile } from './load';
import { type ApplyOptions, type MigrateOptions, type RunOptions, STYLES } from './options';
import { recommendLimit, recommendPushDown } from './recommend';
import { nameSome, oneOf, Refusal, refusingBadRequests } from './refusal';
import type { MigrationResult } from './results';
import { resolveScope, type Scope } from './scope';
import { verifiedPlan } from './verify';
import { CommandVerifier, requireVerifiable } from './verify/command';
import { excluding, type Planner, type Verified } from './verify/search';
import { requireGitUndo } from './write/git-guard';
import { Inputs } from './write/inputs';
import { recover, requireCreatable, requireCurrent, writeAll } from './write/transaction';

interface Pending extends Pick<MigrateOptions, 'verify' | 'verifyWith'> {
  scope: Scope;
  inputs: Inputs;
  planner: Planner;
  verified: Verified;
  describe: (verified: Verified) => MigrationResult;
}

/** The edits behind each result, kept out of it so that a result stays plain data for reports. */
const pending = new WeakMap<MigrationResult, Pending>();

/** Works out a migration. Writes nothing to the project. */
export async function planMigration(options: MigrateOptions = {}): Promise<MigrationResult> {
  const transforms = (options.transforms ?? DEFAULT_TRANSFORMS).map((name) => oneOf('transform', name, TRANSFORMS));
  const style = oneOf('style', options.style ?? 'property', STYLES);
  const { maxForwarding } = options;
  if (maxForwarding !== undefined && !(Number.isInteger(maxForwarding) && maxForwarding >= 0))
    throw new Refusal('maxForwarding takes a whole number, 0 or more');
  const isExtraction = transforms.includes('extract-service');
  if (!isExtraction && (options.members ?? options.into) !== undefined)
    throw new Refusal('--members and --into go with --transform extract-service');
  // Applying asks again, but planning can take minutes.
  if (options.verifyWith !== undefined) requireVerifiable(resolveScope(options), options.verifyWith);
  const inputs = new Inputs();
  const loaded = loadProject(options, {}, inputs);
  const { scope, model } = loaded;
  options.onProgress?.({ step: 'planning' });
  if (options.only && !isExtraction) requireClasses(model, options.only);
  // An unreadable file anywhere may hide a subclass or a caller.
  const common = commonResult(loaded, () => true);
  const { maxDependencies } = common;
  const { assumeSafe = [] } = options;
  const settings: PlanOptions = {
    transforms,
    style,
    only: options.only,
    members: options.members,
    into: options.into,
    assumeSafe,
    inScope: scope.includes,
    maxDependencies,
    maxForwarding,
  };
  const formatting = new Formatting(loaded);
  function planner(rejected?: PlanOptions['rejected']): MigrationPlan {
    const plan = refusingBadRequests(scope, () => planChanges(model, { ...settings, rejected }));
    requireMembers(assumeSafe, plan);
    requireCreatable(scope, plan.files);
    return { ...plan, files: formatting.apply(plan.files) };
  }
  const withRelativeCause = <Item extends { cause?: Place }>(item: Item): Item =>
    item.cause ? { ...item, cause: withRelativeFile(scope, item.cause) } : item;
  const withRelativePlaces = <Verdict extends EarlyVerdict>(verdict: Verdict): Verdict => ({
    ...withRelativeCause(withRelativeFile(scope, verdict)),
    ...(verdict.assumed && { assumed: verdict.assumed.map(withRelativeCause) }),
  });
  const describe = ({ plan, notices }: Verified): MigrationResult => ({
    command: 'migrate',
    ...common,
    notices: [
      ...common.notices,
      ...notices,
      ...needlessAssumptionNotices(assumeSafe, plan),
      ...formatting.notices(plan.files),
    ],
    written: false,
    members: plan.members.map(withRelativePlaces),
    files: plan.files.map(({ edits: _, ...change }) => withRelativeFile(scope, change)),
    madeReadonly: plan.changes.filter(({ kind }) => kind === 'readonly').length,
    ...(plan.pushDowns.length > 0 && { pushDowns: plan.pushDowns.map(withRelativePlaces) }),
    ...(plan.unused.length > 0 && { unused: plan.unused.map(withRelativePlaces) }),
    ...(plan.extraction && {
      extraction: {
        ...withRelativeCause(withRelativeFile(scope, plan.extraction)),
        ...(plan.extraction.createdFile && { createdFile: scope.relative(plan.extraction.createdFile) }),
      },
    }),
    bases: plan.bases.map((base) => withRelativeFile(scope, base)),
    forwardingOnly: plan.forwardingOnly.length,
    advice: plan.advice.map((advice) => withRelativeFile(scope, advice)),
  });
  const { verify, verifyWith } = options;
  const verified = verify
    ? await verifiedPlan(scope, planner, options)
    : { plan: planner(), rejected: new Map(), notices: [] };
  const recommendation = recommendLimit(verified.plan, (limit) =>
    planChanges(model, { ...settings, maxForwarding: limit }),
  );
  const pushable = transforms.includes('push-down-dependency')
    ? undefined
    : recommendPushDown(verified.plan, () => planChanges(model, { ...settings, transforms: ['push-down-dependency'] }));
  const result = { ...describe(verified), ...(recommendation && { recommendation }), ...(pushable && { pushable }) };
  pending.set(result, { scope, inputs, planner, verified, describe, verify, verifyWith });
  return result;
}

/** Writes every file of a planned migration, or none. With `verifyWith`, the result tells what was left out. */
export async function applyMigration(planned: MigrationResult, options: ApplyOptions = {}): Promise<MigrationResult> {
  const found = pending.get(planned);
  if (!found) throw new Refusal('applyMigration takes the very object that planMigration returned');
  const { scope, inputs } = found;
  function requireUndo({ files }: MigrationPlan): void {
    if (!options.force)
      requireGitUndo(
        scope,
        files.map(({ file }) => file),
      );
  }
  const command = options.verifyWith ?? found.verifyWith;
  if (command !== undefined) requireVerifiable(scope, command);
  let { verified } = found;
  requireUndo(verified.plan);
  let outdated = (): string[] => inputs.outdated(scope.root);
  if (command !== undefined && verified.plan.files.length > 0) {
    requireCurrent(scope, outdated());
    // The command may build anew what was read from outside the sources. It watches the tracked files itself.
    outdated = () => inputs.changed(inputs.sources);
    verified = await verifiedWith(command, found, options);
    requireUndo(verified.plan);
  }
  await writeAll(scope, verified.plan.files, options, outdated);
  return { ...(verified === found.verified ? planned : found.describe(verified)), written: true };
}

/** What the command leaves out makes a plan that `tsc` has not seen, so the two take turns until both accept one. */
async function verifiedWith(command: string, found: Pending, options: ApplyOptions): Promise<Verified> {
  const verifier = new CommandVerifier(found.scope, command, options);
  const notices = new Set(found.verified.notices);
  let planner = excluding(found.planner, found.verified.rejected);
  for (let isCommandsTurn = true; ; isCommandsTurn = !isCommandsTurn) {
    const turn = await (isCommandsTurn ? verifier.verify(planner) : verifiedPlan(found.scope, planner, options));
    for (const notice of turn.notices) notices.add(notice);
    if (!found.verify || turn.rejected.size === 0) return { ...turn, notices: [...notices] };
    planner = excluding(planner, turn.rejected);
  }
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
