// Runs a user's command so that none of its processes outlives the run, and keeps the end of what it prints.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { causeOf } from '../../wiring/source/read';
import { Refusal } from '../refusal';

const BUFFERED_CHARACTERS = 64_000;
const SHOWN_LINES = 25;
const SHOWN_CHARACTERS = 2000;
/** A daemon that has left the command's process group may hold the pipes open for ever. */
const LAST_OUTPUT_MS = 1000;
const IS_WINDOWS = process.platform === 'win32';

/**
 * A program that ends the command's process group once its own stdin closes. That also happens when di-migrate is
 * killed, which no handler of ours would see. The group gets two seconds to clean up.
 */
const WATCHDOG = `
  const pid = Number(process.argv[1]);
  const send = (signal) => { try { return process.kill(-pid, signal); } catch { return false; } };
  process.stdin.resume().on('close', async () => {
    if (process.platform === 'win32')
      return require('node:child_process').spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    send('SIGTERM');
    for (let turn = 0; turn < 100 && send(0); turn++) await new Promise((resolve) => setTimeout(resolve, 20));
    if (send(0)) send('SIGKILL');
  });`;

export interface Failure {
  /** Follows the command's name in a sentence: "exited with code 1". */
  ending: string;
  /** The end of stdout and stderr, without colours. */
  output: string;
}

interface ShellOptions {
  cwd: string;
  signal?: AbortSignal;
  timeoutMs?: number;
}

/** Resolves to nothing if the command succeeds. Its stdin is empty, and its output never reaches ours. */
export async function runShell(command: string, options: ShellOptions): Promise<Failure | undefined> {
  const { cwd, signal, timeoutMs } = options;
  signal?.throwIfAborted();
  const child = spawn(command, {
    cwd,
    shell: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: !IS_WINDOWS,
    windowsHide: true,
  });
  if (child.pid === undefined) {
    const [error] = (await once(child, 'error')) as unknown[];
    throw new Refusal(`--verify-with: the shell could not be started: ${causeOf(error)}`);
  }
  const watchdog = spawn(process.execPath, ['--input-type=commonjs', '--eval', WATCHDOG, String(child.pid)], {
    env: { ...process.env, NODE_OPTIONS: undefined },
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    windowsHide: true,
  });
  const watchdogEnded = once(watchdog, 'exit');
  const closed = once(child, 'close');
  const stop = (): void => void watchdog.stdin.destroy();

  let printed = '';
  const streams = [child.stdout, child.stderr];
  for (const stream of streams)
    stream.setEncoding('utf8').on('data', (text: string) => (printed = (printed + text).slice(-BUFFERED_CHARACTERS)));

  let overdue: string | undefined;
  function giveUp(afterMs: number): void {
    overdue = `had not ended after ${Math.round(afterMs / 1000)} s`;
    stop();
  }
  const timer = timeoutMs === undefined ? undefined : setTimeout(giveUp, timeoutMs, timeoutMs);
  signal?.addEventListener('abort', stop);
  await once(child, 'exit');
  signal?.removeEventListener('abort', stop);
  clearTimeout(timer);

  // A server that the command left running would disturb the next run. Windows cannot find it by its dead parent.
  if (IS_WINDOWS) watchdog.kill();
  stop();
  await watchdogEnded;
  await Promise.race([closed, delay(LAST_OUTPUT_MS, undefined, { ref: false })]);
  for (const stream of streams) stream.destroy();

  signal?.throwIfAborted();
  const { exitCode, signalCode } = child;
  if (exitCode === 0 && !overdue) return undefined;
  const ending = overdue ?? (signalCode ? `was ended by ${signalCode}` : `exited with code ${exitCode}`);
  return { ending, output: endOf(printed) };
}

function endOf(printed: string): string {
  const lines = stripVTControlCharacters(printed).split(/[\r\n]+/);
  const shown = lines.map((line) => line.trimEnd()).filter(Boolean);
  // The cut may fall inside a surrogate pair.
  return shown
    .slice(-SHOWN_LINES)
    .join('\n')
    .slice(-SHOWN_CHARACTERS)
    .replace(/^[\udc00-\udfff]/, '');
}
