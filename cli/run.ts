import { ConfigError } from '../wiring/config/errors';
import { type CheckCall, HELP, type MigrateCall, parseCall } from './arguments';
import { planChecks } from './check';
import { requireWritable } from './destination';
import { Interrupted, interruptibly } from './interrupt';
import { applyMigration, planMigration, recoverMigration } from './migrate';
import { deliverReport, print, tell } from './output';
import { ProgressLine } from './progress';
import { Refusal } from './refusal';
import { ownVersion } from './report/installation';
import type { MigrationResult, RunResult } from './results';

/** Runs the command and gives its exit code. */
export async function run(args: string[]): Promise<number> {
  try {
    const call = parseCall(args);
    if (call.command === 'help' || call.command === 'version') {
      await print(call.command === 'help' ? HELP : `${ownVersion()}\n`);
      return 0;
    }
    if (call.output !== undefined) requireWritable(call.output, `--output ${call.output}`, 'a report');
    const progress = new ProgressLine(process.stderr);
    const work = call.command === 'check' ? check(call, progress) : migrate(call, progress);
    const result = await work.finally(() => progress.clear());
    await deliverReport(result, call);
    return hasErrors(result) ? 1 : 0;
  } catch (error) {
    if (error instanceof Refusal || error instanceof ConfigError || error instanceof Interrupted) tell(error.message);
    else console.error('di-migrate: internal error\n', error);
    if (error instanceof Refusal && error.output) for (const line of error.output.split('\n')) tell(`  ${line}`);
    return error instanceof Interrupted ? error.exitCode : 2;
  }
}

async function check({ options }: CheckCall, progress: ProgressLine): Promise<RunResult> {
  const recovery = options.fix && !options.dryRun ? recoverMigration(options) : undefined;
  if (recovery) tell(recovery);
  // Until the writing starts there is nothing to clean up, and Ctrl-C may end the process at once.
  const { result, write } = planChecks({ ...options, onProgress: progress.show });
  return write ? interruptibly(write) : result;
}

export async function migrate(
  { options, dryRun, force }: MigrateCall,
  progress: ProgressLine,
): Promise<MigrationResult> {
  const onProgress = progress.show;
  const recovery = dryRun ? undefined : recoverMigration(options);
  if (recovery) tell(recovery);
  // Without --verify there is nothing to clean up, and Ctrl-C may end the process at once.
  const planned = await (options.verify
    ? interruptibly((signal) => planMigration({ ...options, onProgress, signal }))
    : planMigration({ ...options, onProgress }));
  return dryRun ? planned : interruptibly((signal) => applyMigration(planned, { force, onProgress, signal }));
}

function hasErrors(result: RunResult): boolean {
  if (result.errors.length > 0) return true;
  return result.command === 'check' && result.files.some(({ messages }) => messages.some((it) => it.severity === 2));
}
