import fs from 'node:fs';
import path from 'node:path';
import { isSourcePath } from '../../wiring/source/discover';
import { isWithin, slashedRelative } from '../../wiring/source/paths';
import { Refusal } from '../refusal';

export const JOURNAL_NAME = '.di-migrate-journal';
/** Format 1 has no `version`, and creates no files. */
const VERSION = 2;
/** Process ids are reused, so an older journal is taken for abandoned even if its id is alive. */
const LONGEST_WRITE_MS = 5 * 60_000;

export interface Replacement {
  /** Real and absolute. */
  file: string;
  before: Buffer;
  after: Buffer;
  /** The file did not exist, and `before` is empty. */
  created?: true;
}

interface Stored {
  version?: number;
  pid: number;
  /** The files were written only to be tried out, so they are undone even if all are in place. */
  trial?: true;
  files: { file: string; before: string; after: string; created?: true }[];
}

export function hasJournal(root: string): boolean {
  return fs.existsSync(path.join(root, JOURNAL_NAME));
}

/** Fails where there is one already, which makes the journal a lock as well. */
export function createJournal(root: string, replacements: readonly Replacement[], trial?: true): void {
  const files = replacements.map(({ file, before, after, created }) => ({
    file: slashedRelative(root, file),
    before: before.toString('base64'),
    after: after.toString('base64'),
    created,
  }));
  const stored: Stored = { version: VERSION, pid: process.pid, trial, files };
  try {
    fs.writeFileSync(path.join(root, JOURNAL_NAME), JSON.stringify(stored), { flag: 'wx', mode: 0o600, flush: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') throw busy();
    removeJournal(root);
    throw error;
  }
}

/** Keeps the journal from being taken for abandoned, until the function that is returned is called. */
export function keepJournalFresh(root: string): () => void {
  const touch = (): void => fs.utimes(path.join(root, JOURNAL_NAME), new Date(), new Date(), () => undefined);
  const timer = setInterval(touch, LONGEST_WRITE_MS / 10);
  return () => clearInterval(timer);
}

export function removeJournal(root: string): void {
  fs.rmSync(path.join(root, JOURNAL_NAME), { force: true });
}

/** What an abandoned journal lists. One that was cut short lists nothing, as no source is touched before it is whole. */
export function readJournal(root: string): { replacements: Replacement[]; trial?: true } {
  const journal = path.join(root, JOURNAL_NAME);
  const text = fs.readFileSync(journal, 'utf8');
  let stored: Stored;
  let replacements: Replacement[];
  try {
    stored = JSON.parse(text) as Stored;
    if ((stored.version ?? 1) > VERSION)
      throw new Refusal(`a newer di-migrate left ${JOURNAL_NAME}; run that version to settle it`);
    replacements = stored.files.map(({ file, before, after, created }) => ({
      file: path.resolve(root, file),
      before: Buffer.from(before, 'base64'),
      after: Buffer.from(after, 'base64'),
      created,
    }));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    return { replacements: [] };
  }
  if (isAnotherProcess(stored.pid) && Date.now() - fs.statSync(journal).mtimeMs < LONGEST_WRITE_MS) throw busy();
  // A journal may have come with the checkout, so it gets no more trust than a plan.
  const trusted = replacements.filter(
    ({ file, created }) => isProjectSource(root, file) && (created || fs.existsSync(file)),
  );
  return { replacements: trusted, trial: stored.trial };
}

/** Whether a source file lies in the project, or would, with no link on the way to it. */
export function isProjectSource(root: string, file: string): boolean {
  const present = isTaken(file) ? file : path.dirname(file);
  return isSourcePath(file) && isWithin(root, file) && fs.existsSync(present) && fs.realpathSync(present) === present;
}

/** Unlike `existsSync`, this sees a link that leads nowhere. */
export function isTaken(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

function isAnotherProcess(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function busy(): Refusal {
  return new Refusal(`another di-migrate is writing to this project (${JOURNAL_NAME} exists); run again when it ends`);
}
