import fs from 'node:fs';
import path from 'node:path';
import { isSourcePath } from '../wiring/source/discover';
import { ancestorsOf } from '../wiring/source/paths';
import { causeOf } from '../wiring/source/read';
import type { ReportRequest } from './arguments';
import { Refusal } from './refusal';
import { renderReport } from './report';
import { printable } from './report/escape';
import type { RunResult } from './results';

/** Comes before the work, so that a migration is not written and its report then lost. */
export function requireWritable(output: string): void {
  if (isSourcePath(output)) throw new Refusal(`--output ${output}: a report does not belong in a source file`);
  if (/^(package(-lock)?|tsconfig(\..+)?)\.json$/.test(path.basename(output)))
    throw new Refusal(`--output ${output}: a report does not belong in a configuration file`);
  const file = path.resolve(output);
  const existing = ancestorsOf(file).find((ancestor) => fs.existsSync(ancestor)) ?? file;
  try {
    const isFolder = fs.statSync(existing).isDirectory();
    if (isFolder === (existing === file)) throw new Error(isFolder ? 'it is a folder' : `${existing} is not a folder`);
    fs.accessSync(existing, fs.constants.W_OK);
  } catch (error) {
    throw new Refusal(`--output ${output}: ${causeOf(error)}`);
  }
}

export function deliverReport(result: RunResult, { format, output }: ReportRequest): void {
  const report = renderReport(result, format, { color: output === undefined && wantsColor() });
  if (output === undefined) process.stdout.write(report);
  else {
    try {
      fs.mkdirSync(path.dirname(output), { recursive: true });
      fs.writeFileSync(output, report);
    } catch (error) {
      throw new Refusal(`--output ${output}: ${causeOf(error)}`);
    }
    tell(`wrote the report to ${output}`);
  }
  // ESLint's JSON format has no place for notices, and a file may go unread.
  if (output !== undefined || (result.command === 'check' && format === 'json')) result.notices.forEach(tell);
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
