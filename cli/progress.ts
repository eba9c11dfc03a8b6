import type { Progress } from './options';

const LABELS: Record<Progress['step'], string> = {
  reading: 'Reading files',
  planning: 'Planning',
  checking: 'Checking',
  verifying: 'Running tsc, pass',
  writing: 'Writing files',
};
const REDRAW_MS = 80;
const ERASE_LINE = '\r\x1b[K';

/** One line that rewrites itself on a terminal. A pipe or a log gets nothing. */
export class ProgressLine {
  private shown: { step: Progress['step']; at: number } | undefined;

  constructor(
    private readonly stream: { isTTY?: boolean; write: (text: string) => unknown },
    private readonly terminal = process.env.TERM,
  ) {}

  readonly show = ({ step, done, total }: Progress): void => {
    if (!this.stream.isTTY || this.terminal === 'dumb') return;
    if (total !== undefined && step === this.shown?.step && Date.now() - this.shown.at < REDRAW_MS) return;
    this.shown = { step, at: Date.now() };
    const count = [done, total].filter((number) => number !== undefined).join('/');
    this.stream.write(`${ERASE_LINE}${LABELS[step]} ${count}`.trimEnd());
  };

  clear(): void {
    if (this.shown) this.stream.write(ERASE_LINE);
    this.shown = undefined;
  }
}
