import fs from 'node:fs';
import path from 'node:path';
import { causeOf } from '../wiring/source/read';
import type { ReportRequest } from './arguments';
import { Refusal } from './refusal';
import { renderReport } from './report';
import { printable } from './report/escape';
import { sarifCutNotices } from './report/sarif';
import { headline } from './report/summary';
import type { RunResult } from './results';

export async function deliverReport(result: RunResult, { format, output }: ReportRequest): Promise<void> {
  const report = renderReport(result, format, { color: output === undefined && wantsColor() });
  try {
    if (output === undefined) await print(report);
    else {
      fs.mkdirSync(path.dirname(output), { recursive: true });
      fs.writeFileSync(output, report);
      tell(`wrote the report to ${output}`);
    }
  } catch (error) {
    const fault = output === undefined ? causeOf(error) : `--output ${output}: ${causeOf(error)}`;
    throw new Refusal(`${fault}. The report is lost, but the run was complete: ${headline(result)}`);
  }
  // ESLint's JSON format has no place for notices, and a file may go unread.
  if (output !== undefined || (result.command === 'check' && format === 'json')) {
    result.notices.forEach(tell);
    if (result.command === 'check' && result.baseline) tell(headline(result));
  }
  if (format === 'sarif') sarifCutNotices(result).forEach(tell);
}

/** Writes to stdout, and throws where that fails. A reader such as `head` may leave before the end. */
export async function print(text: string): Promise<void> {
  try {
    // Node's stream for a file does not notice a write that a full disk cuts short.
    if (fs.fstatSync(process.stdout.fd).isFile()) return fs.writeFileSync(process.stdout.fd, text);
    await new Promise<void>((resolve, reject) =>
      process.stdout.write(text, (error) => (error ? reject(error) : resolve())),
    );
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE')
      throw new Refusal(`cannot write to stdout: ${causeOf(error)}`);
  }
}

/** One line on stderr. */
export function tell(message: string): void {
  process.stderr.write(`di-migrate: ${printable(message)}\n`);
}

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return process.stdout.isTTY === true && TERM !== 'dumb';
}
