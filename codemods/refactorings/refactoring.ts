// What a refactoring is. Each is one folder here, and is listed in `index.ts`.
import type { Model } from '../../wiring/model/model';
import type { FileFacts } from '../../wiring/syntax/facts';
import type { Cost } from '../constructor/cost';
import type { Subject } from '../constructor/move';
import type { Draft } from '../print/draft';
import type { Blocker } from '../verdicts/blocker';
import type { Advice, Change, Extracted, ExtractionVerdict, Place, PlanOptions } from '../verdicts/results';

export interface Refactoring<Name extends string = string> {
  /** Its names for `--transform`. A default one runs when that flag is not given. */
  transforms: Record<Name, 'default' | 'optional'>;
  /** It is a stage of its own, and those after it read its result as if that were the source. */
  prepares?: true;
  /** It is called only where its transform is asked for, and no other may be asked for with it. */
  runsAlone?: true;
  /**
   * Puts its edits and new files into the draft, and writes nothing. It is called in every run, so that it can
   * report the members that `options.transforms` leaves out.
   */
  plan(model: Model, options: PlanOptions, draft: Draft): Outcome;
}

export interface Outcome {
  /** The members that it considered. One with a blocker is kept. `assumed` are the doubts that were overridden. */
  verdicts?: (Subject & { blocker?: Blocker; assumed?: Blocker[] })[];
  /** Its edits, as the steps that `--verify` may ask it to leave out through `options.rejected`. */
  changes?: Change[];
  advice?: Note[];
  cost?: Cost;
  extraction?: Pick<ExtractionVerdict, 'class' | 'members' | 'into' | 'alternative'> & {
    file: FileFacts;
    at: number;
    objection?: Pick<Blocker, 'message' | 'cause'> & { member?: string };
    done?: Extracted;
  };
  /** The members that only the subclasses named in `to` read. One with a blocker stays in its base. */
  pushDowns?: (Judged & { to: string[] })[];
  /** The dependencies that nothing reads. One with a blocker stays. */
  removals?: Judged[];
}

/** A member, with what keeps it where it is, or else the doubts that were overridden. */
export interface Judged extends Pick<Subject, 'owner' | 'name' | 'at'> {
  blocker?: Omit<Blocker, 'reason'>;
  assumed: Omit<Blocker, 'reason'>[];
}

/** Advice, at an offset in a file. */
export interface Note extends Omit<Advice, keyof Place> {
  file: FileFacts;
  start: number;
}
