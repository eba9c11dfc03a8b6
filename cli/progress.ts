import type { Progress } from './options';

const LABELS: Record<Progress['step'], string> = {
  reading: 'Reading files',
  planning: 'Planning',
  checking: 'Checking',
  verifying: 'Running tsc, pass',
  running: 'Running the command, pass',
  writing: 'Writing files',
};
const REDRAW_MS = 80;
const ERASE_LINE = '\r\x1b[K';

/** One line that rewrites itself on a terminal. A pipe or a log gets only the runs of a user's command, a line each. */
export class ProgressLine {
  private shown: { step: Progress['step']; at: number } | undefined;

  constructor(
    private readonly stream: { isTTY?: boolean; write: (text: string) => unknown },
    private readonly terminal = process.env.TERM,
  ) {}

  readonly show = ({ step, done, total, changes }: Progress): void => {
    const count = [done, total].filter((number) => number !== undefined).join('/');
    const tried = changes === undefined ? '' : `, with ${changes || 'no'} change${changes === 1 ? '' : 's'}`;
    const text = `${LABELS[step]} ${count}${tried}`.trimEnd();
    if (!this.stream.isTTY || this.terminal === 'dumb') {
      if (step === 'running') this.stream.write(`${text}\n`);
      return;
    }
    if (total !== undefined && step === this.shown?.step && Date.now() - this.shown.at < REDRAW_MS) return;
    this.shown = { step, at: Date.now() };
    this.stream.write(ERASE_LINE + text);
  };

  clear(): void {
    if (this.shown) this.stream.write(ERASE_LINE);
    this.shown = undefined;
  }
}
