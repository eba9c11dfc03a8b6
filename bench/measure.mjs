import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const here = (file) => fileURLToPath(new URL(file, import.meta.url));

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs a Node.js process. `prints` is what shows that it did its work; `prepare` is not timed. */
export function measure({ args, cwd, prints = '', prepare }) {
  prepare?.();
  const start = performance.now();
  const options = { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 };
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['-r', here('subjects/peak-memory.cjs'), ...args],
    options,
  );
  const seconds = (performance.now() - start) / 1000;
  if (status === null || status > 1 || !stdout.includes(prints))
    throw new Error(`${args.join(' ')} failed:\n${stderr}`);
  const peaks = [...stderr.matchAll(/^peak kB (\d+)/gm)].map((match) => Number(match[1]));
  return { seconds, megabytes: Math.max(...peaks) / 1024, stdout };
}

/** Runs the two in turn, so that a busy moment hits both. */
export function compare(ours, baseline, rounds) {
  const pairs = Array.from({ length: rounds }, () => [measure(ours), measure(baseline)]);
  return {
    ratio: median(pairs.map(([a, b]) => a.seconds / b.seconds)),
    seconds: median(pairs.map(([a]) => a.seconds)),
    megabytes: median(pairs.map(([a]) => a.megabytes)),
  };
}
