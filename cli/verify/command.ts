// `--verify-with`: tries plans in the project itself, since a command may depend on anything there.
import { createHash } from 'node:crypto';
import type { MigrationPlan } from '../../codemods/verdicts/results';
import type { ApplyOptions } from '../options';
import { nameSome, Refusal } from '../refusal';
import type { Scope } from '../scope';
import { changedTrackedFiles } from '../write/git-guard';
import { writeTemporarily } from '../write/transaction';
import { type Planner, type Verified, withoutFailingChanges } from './search';
import { type Failure, runShell } from './shell';

/** A move can make a program hang. A run fails after this many times the first one's duration, plus the margin. */
const SLOWDOWN_LIMIT = 10;
const MARGIN_MS = 60_000;

/** Only from a clean state can git tell what the command changed. */
export function requireVerifiable(scope: Scope, command: unknown): void {
  if (typeof command !== 'string' || command.trim() === '') throw new Refusal('--verify-with needs a command');
  const changed = changedTrackedFiles(scope);
  if (changed.length === 0) return;
  throw new Refusal(`--verify-with needs a clean git state; commit or stash ${nameSome(changed.map(scope.relative))}`);
}

/** Between runs the sources are the original ones, so that a plan can be made again. */
export class CommandVerifier {
  private runs = 0;
  private timeoutMs: number | undefined;
  /** Whether the command passed, by the digest of the files that it ran on. */
  private readonly passed = new Map<string, boolean>();
  private lastDigest: string | undefined;
  private isFlaky = false;

  constructor(
    private readonly scope: Scope,
    private readonly command: string,
    private readonly options: Pick<ApplyOptions, 'signal' | 'onProgress'>,
  ) {}

  /** The plan without the changes under which the command fails. */
  async verify(planner: Planner): Promise<Verified> {
    if (this.runs === 0) {
      const start = performance.now();
      await this.run({ files: [], changes: [] });
      this.timeoutMs = (performance.now() - start) * SLOWDOWN_LIMIT + MARGIN_MS;
    }
    const { plan, rejected } = await withoutFailingChanges(
      planner,
      async (trial) => {
        const failure = await this.run(trial);
        return failure ? [{ file: this.scope.root, offset: undefined, description: this.describe(failure) }] : [];
      },
      { mayBeFlaky: true },
    );
    // What the command builds should come from the sources that stay, and not from a move that was backed out.
    if (digestOf(plan) !== this.lastDigest) await this.run(plan);
    const notices = [...rejected]
      .filter(([change]) => change.kind === 'readonly')
      .map(([{ regions }, error]) => {
        const files = nameSome(regions.map(({ file }) => this.scope.relative(file)));
        return `--verify-with left out a readonly in ${files}. ${error}`;
      });
    if (this.isFlaky) {
      notices.push(`\`${this.command}\` both passed and failed on the same sources, so its verdicts may be chance.`);
    }
    return { plan, rejected, notices };
  }

  private async run(plan: Pick<MigrationPlan, 'files' | 'changes'>): Promise<Failure | undefined> {
    const { scope, command, timeoutMs } = this;
    const { signal, onProgress } = this.options;
    onProgress?.({ step: 'running', done: ++this.runs, changes: plan.changes.length });
    const takeBack = await writeTemporarily(scope, plan.files, signal);
    const failure = await runShell(command, { cwd: scope.cwd, signal, timeoutMs }).finally(() =>
      this.refuseEdits(takeBack()),
    );
    if (failure && plan.files.length === 0) {
      const fault =
        this.runs === 1
          ? 'before any change; make it pass first'
          : 'on the unchanged sources, where it had passed before; it is too unreliable to judge a move';
      throw new Refusal(
        `--verify-with: nothing was migrated, since \`${command}\` ${failure.ending} ${fault}`,
        failure,
      );
    }
    this.lastDigest = digestOf(plan);
    if (this.passed.get(this.lastDigest) === Boolean(failure)) this.isFlaky = true;
    this.passed.set(this.lastDigest, !failure);
    return failure;
  }

  /** An edit may also be the user's own, made in the meantime, so none is thrown away. */
  private refuseEdits({ edited, copies }: { edited: string[]; copies: string[] }): void {
    const names = (files: string[]): string => nameSome(files.map(this.scope.relative));
    const others = changedTrackedFiles(this.scope);
    if (edited.length + others.length === 0) return;
    const sentences = [
      `--verify-with: nothing was migrated, since tracked files changed while \`${this.command}\` ran`,
      edited.length > 0 && `Put back: ${names(edited)}`,
      copies.length > 0 && `The edited text is in ${names(copies)}`,
      others.length > 0 && `Left for you to restore or commit: ${names(others)}`,
      'Use a command that only checks',
    ];
    throw new Refusal(sentences.filter(Boolean).join('. '));
  }

  private describe({ ending, output }: Failure): string {
    const rest = output ? `. Its output ends:\n${output}` : ', and printed nothing.';
    return `With this change, \`${this.command}\` ${ending}${rest}`;
  }
}

function digestOf({ files }: Pick<MigrationPlan, 'files'>): string {
  const hash = createHash('sha256');
  for (const { file, after } of files) hash.update(`${file}\0${after}\0`);
  return hash.digest('hex');
}
