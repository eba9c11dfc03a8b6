// Starts one of di-migrate's own processes. A run lasts seconds, so much of it goes into compiling.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';

/** A shorter run has compiled too little to be worth keeping. */
const WORTH_CACHING_MS = 500;

/**
 * Runs a bundled program, with the bytecode that an earlier run for the same `task` left beside it. Node 20 has no
 * compile cache of its own.
 */
export function launch(program: string, task: string): void {
  tuneEngine();
  const bytes = fs.readFileSync(program);
  // V8 checks that a cache is from its own version, but knows the source only by its length.
  const digest = createHash('sha256').update(bytes).digest('hex').slice(0, 16);
  const cache = `${program}.${task}-${process.versions.v8}-${digest}.bytecode`;
  const cachedData = attempt(() => fs.readFileSync(cache));
  const script = new vm.Script(`(function (exports, require, __dirname) {${bytes.toString()}\n})`, {
    filename: program,
    cachedData,
  });
  if (!cachedData || script.cachedDataRejected) {
    process.once('exit', () => {
      if (performance.now() > WORTH_CACHING_MS) save(cache, script);
    });
  }
  const main = script.runInThisContext() as (exports: object, require: NodeJS.Require, folder: string) => void;
  main({}, createRequire(program), path.dirname(program));
}

/** The optimizing compiler's usual effort does not pay for itself here. */
function tuneEngine(): void {
  v8.setFlagsFromString('--no-turbo-inlining');
  // Later versions of V8 have no such flag, and would print an error.
  if (process.versions.v8.startsWith('11.')) v8.setFlagsFromString('--interrupt-budget=400000');
}

function save(cache: string, script: vm.Script): void {
  const staged = `${cache}.${process.pid}.bytecode`;
  attempt(() => {
    fs.accessSync(path.dirname(cache), fs.constants.W_OK);
    fs.writeFileSync(staged, script.createCachedData(), { flush: true });
    fs.renameSync(staged, cache);
  });
}

/** The cache only saves time, so a read-only installation does without. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
