import { mayNestDeeply } from './nesting';
import { PARSER_FILE } from './parser';

const MAX_LENGTH = 10_000_000;
/** A quarter of the usual main thread's stack and half a worker's, so what passes the trial is safe on both. */
const TRIAL_STACK_MB = 2;
const TRIAL_SECONDS = 20;

const TRIAL_WORKER = `
  const { parser, text } = require('node:worker_threads').workerData;
  for (const name of ['trial.ts', 'trial.tsx']) require(parser).parseSync(name, text);`;
const TRIAL = `
  new (require('node:worker_threads').Worker)(${JSON.stringify(TRIAL_WORKER)}, {
    eval: true,
    workerData: { parser: process.argv[1], text: require('node:fs').readFileSync(0, 'utf8') },
    resourceLimits: { stackSizeMb: ${TRIAL_STACK_MB} },
  });`;

/** The latest trial, since an editor asks about the same text again and again. */
let lastTrial: { text: string; verdict: string | undefined } | undefined;

/**
 * Says why the parser must not be given this text, if so. Deep code overflows its native stack, which kills the
 * process. A quick scan clears ordinary code; the rest is judged by the parser itself, in a process that may die.
 */
export function exceededLimit(text: string): string | undefined {
  if (text.length > MAX_LENGTH) return `the file has more than ${MAX_LENGTH / 1e6} million characters`;
  if (!mayNestDeeply(text)) return undefined;
  if (lastTrial?.text !== text) lastTrial = { text, verdict: tryParsing(text) };
  return lastTrial.verdict;
}

function tryParsing(text: string): string | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const pnp = process.versions.pnp ? ['--require', require.resolve('pnpapi')] : [];
  const { status, error } = spawnSync(process.execPath, [...pnp, '-e', TRIAL, PARSER_FILE], {
    input: text,
    stdio: ['pipe', 'ignore', 'ignore'],
    timeout: TRIAL_SECONDS * 1000,
    killSignal: 'SIGKILL',
    // Inside an editor, execPath is Electron.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '' },
  });
  if (status === 0) return undefined;
  return (error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT'
    ? `the file takes more than ${TRIAL_SECONDS} seconds to parse`
    : 'the code is nested or chained too deeply to parse';
}
