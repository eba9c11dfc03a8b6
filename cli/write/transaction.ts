import fs from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { FileChange } from '../../codemods/verdicts/results';
import { decode, encodeEdited } from '../../wiring/source/encoding';
import { causeOf } from '../../wiring/source/read';
import { parseErrors } from '../../wiring/syntax/parse';
import type { ApplyOptions } from '../options';
import { nameSome, Refusal } from '../refusal';
import type { Scope } from '../scope';
import {
  createJournal,
  hasJournal,
  isProjectSource,
  isTaken,
  JOURNAL_NAME,
  keepJournalFresh,
  readJournal,
  removeJournal,
  type Replacement,
} from './journal';

const CHANGED_MEANWHILE = 'it changed after it was read';
const EXISTS = 'it exists already';
const NOTHING_CHANGED = '; no file was changed';

/**
 * Writes every file or none. The journal holds what a later run needs if this process is killed on the way.
 * `outdated` gives the files that are no longer as the plan found them.
 */
export async function writeAll(
  scope: Scope,
  changes: readonly FileChange[],
  options: ApplyOptions,
  outdated?: () => string[],
): Promise<void> {
  if (changes.length === 0) return;
  await replaceAll(scope, changes, { ...options, outdated });
  removeJournal(scope.root);
}

/**
 * Writes every file until the function that is returned takes them back. That names the files that were `edited` in
 * between. They are put back too, or half a migration would stay, and their edited texts are saved in `copies`.
 */
export async function writeTemporarily(
  scope: Scope,
  changes: readonly FileChange[],
  signal: AbortSignal | undefined,
): Promise<() => { edited: string[]; copies: string[] }> {
  const replacements = await replaceAll(scope, changes, { signal, trial: true });
  const release = keepJournalFresh(scope.root);
  return () => {
    release();
    const edited = replacements.filter(({ file, after }) => !holds(file, after));
    const copies = edited
      .filter((each) => isTaken(each.file) && !isUntouched(each))
      .map(({ file }) => blaming(scope, file, () => saveCopy(file)));
    undo(scope, replacements, (each) => !isUntouched(each));
    return { edited: edited.map(({ file }) => file), copies };
  };
}

function saveCopy(file: string): string {
  let copy = `${file}.edited`;
  for (let number = 2; isTaken(copy); number++) copy = `${file}.edited-${number}`;
  fs.copyFileSync(file, copy);
  return copy;
}

/** Leaves the journal in place, unless it fails. */
async function replaceAll(
  scope: Scope,
  changes: readonly FileChange[],
  options: ApplyOptions & { trial?: true; outdated?: () => string[] },
): Promise<Replacement[]> {
  const replacements = changes.map((change) => blaming(scope, change.file, () => prepare(scope.root, change)));
  blaming(scope, path.join(scope.root, JOURNAL_NAME), () => createJournal(scope.root, replacements, options.trial));
  const own = new Set(changes.map(({ file }) => file));
  const requireRestCurrent = (): void =>
    requireCurrent(scope, options.outdated?.().filter((file) => !own.has(file)) ?? []);
  const replaced: Replacement[] = [];
  try {
    // All the slow steps that can run out of space come before the first source changes.
    for (const [done, { file, after }] of replacements.entries()) {
      options.onProgress?.({ step: 'writing', done, total: replacements.length });
      blaming(scope, file, () => stage(file, after));
      await heed(options.signal);
    }
    requireRestCurrent();
    for (const replacement of replacements) {
      const { file, created } = replacement;
      blaming(scope, file, () => {
        if (!isUntouched(replacement)) throw new Error(created ? EXISTS : CHANGED_MEANWHILE);
        fs.renameSync(stagedPath(file), file);
      });
      replaced.push(replacement);
      await heed(options.signal);
    }
    requireRestCurrent();
  } catch (error) {
    const edited = replaced.filter(isEdited);
    const left = `${namesOf(scope, edited)} changed after being rewritten, and could not be restored: review that with git diff`;
    try {
      undo(scope, replacements);
    } catch (failure) {
      throw edited.length > 0 ? new Refusal(`${causeOf(failure)}. Also, ${left}`, { cause: error }) : failure;
    }
    if (edited.length === 0) throw error;
    const cause = causeOf(error).replace(NOTHING_CHANGED, '');
    throw new Refusal(`${cause}. ${left}. Every other change was undone`, { cause: error });
  }
  return replacements;
}

export function requireCurrent(scope: Scope, outdated: string[]): void {
  if (outdated.length === 0) return;
  const names = nameSome(outdated.map(scope.relative));
  throw new Refusal(`${names} changed during the run, so the plan may be out of date${NOTHING_CHANGED}`);
}

/** Settles what a killed run left behind, and says how. */
export function recover(scope: Scope): string | undefined {
  if (!hasJournal(scope.root)) return undefined;
  const { replacements, trial } = blaming(scope, path.join(scope.root, JOURNAL_NAME), () => readJournal(scope.root));
  if (!trial && replacements.length > 0 && replacements.every(({ file, after }) => holds(file, after))) {
    removeJournal(scope.root);
    return 'an earlier run was killed after it had written every file; its migration is complete';
  }
  const edited = replacements.filter(isEdited);
  undo(scope, replacements);
  const exception = edited.length > 0 ? `, except in ${namesOf(scope, edited)}, edited since: review that by hand` : '';
  return `an earlier run was killed while it ${trial ? 'ran the command of --verify-with' : 'wrote'}; its changes were undone${exception}`;
}

/** Refuses a plan whose new files cannot be made, so that a dry run says so too. */
export function requireCreatable(scope: Scope, changes: readonly FileChange[]): void {
  for (const change of changes) if (change.created) blaming(scope, change.file, () => prepare(scope.root, change));
}

function prepare(root: string, change: FileChange): Replacement {
  const { file, created } = change;
  if (created && isTaken(file)) throw new Error(EXISTS);
  const before = created ? Buffer.alloc(0) : fs.readFileSync(file);
  if (decode(before) !== change.before) throw new Error(CHANGED_MEANWHILE);
  // A rename would replace a read-only file without complaint.
  fs.accessSync(created ? path.dirname(file) : file, fs.constants.W_OK);
  if (!isProjectSource(root, file)) throw new Error('it lies outside the project');
  const after = encodeEdited(before, change.edits);
  const errors = parseErrors(file, decode(after));
  if (errors.length > 0 && errors.length > parseErrors(file, change.before).length) {
    throw new Error(`its new text would not parse (${errors[0]}), which is a fault in di-migrate`);
  }
  return { file, before, after, created };
}

/** Beside the file, because a rename is atomic only within one file system. */
function stagedPath(file: string): string {
  return path.join(path.dirname(file), `.${path.basename(file)}.di-migrate`);
}

function stage(file: string, bytes: Buffer): void {
  const original = fs.statSync(file, { throwIfNoEntry: false });
  const staged = stagedPath(file);
  fs.rmSync(staged, { force: true });
  fs.writeFileSync(staged, bytes, { flag: 'wx', mode: original ? 0o600 : 0o666, flush: true });
  if (!original) return;
  try {
    fs.chownSync(staged, original.uid, original.gid);
  } catch {
    // Only root may give a file away; anyone else's editor would change the owner too.
  }
  fs.chmodSync(staged, original.mode);
}

/** Puts back each file that holds what the migration wrote. By default, someone else's edit is left alone. */
function undo(
  scope: Scope,
  replacements: readonly Replacement[],
  isOurs = ({ file, after }: Replacement): boolean => holds(file, after),
): void {
  const stuck: string[] = [];
  // Backwards, so that the staged files free their space before a restored one needs it.
  for (const replacement of replacements.toReversed()) {
    const { file, before, created } = replacement;
    try {
      fs.rmSync(stagedPath(file), { force: true });
      if (!isOurs(replacement)) continue;
      if (created) fs.rmSync(file);
      else {
        stage(file, before);
        fs.renameSync(stagedPath(file), file);
      }
    } catch (error) {
      stuck.push(`${scope.relative(file)} (${causeOf(error)})`);
    }
  }
  if (stuck.length > 0) {
    throw new Refusal(`a migration failed and could not be undone in ${stuck.join(', ')}; run again to undo it`);
  }
  removeJournal(scope.root);
}

/** All of them, since each needs a look. */
function namesOf(scope: Scope, replacements: Replacement[]): string {
  return replacements.map(({ file }) => scope.relative(file)).join(', ');
}

/** It holds neither the old text nor the new. One that cannot be read is left for `undo` to name. */
function isEdited(replacement: Replacement): boolean {
  try {
    return !isUntouched(replacement) && !holds(replacement.file, replacement.after);
  } catch {
    return false;
  }
}

function isUntouched({ file, before, created }: Replacement): boolean {
  return created ? !isTaken(file) : holds(file, before);
}

function holds(file: string, bytes: Buffer): boolean {
  return fs.existsSync(file) && fs.readFileSync(file).equals(bytes);
}

/** A signal reaches its handler only when the event loop polls, which one turn does not guarantee. */
async function heed(signal: AbortSignal | undefined): Promise<void> {
  await setImmediate();
  await setImmediate();
  signal?.throwIfAborted();
}

function blaming<Value>(scope: Scope, file: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`cannot write ${scope.relative(file)}: ${causeOf(error)}${NOTHING_CHANGED}`, { cause: error });
  }
}
