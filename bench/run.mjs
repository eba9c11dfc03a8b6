// Prints each speed target beside what this machine measures. An argument picks the rows whose name holds it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { copiesOfLibrary, countLines, deepHierarchy, denseCycles, longCycle, reexportingModules } from './inputs.mjs';
import { compare, here, measure } from './measure.mjs';

const ROUNDS = 5;
/** A large file with many injected members, as lint-staged would pass it. */
const ONE_FILE = 'src/copy0/browser/shell/application-shell.ts';

const bin = here('../dist/cli/bin.js');
const migrate = (cwd) => ({ cwd, args: [bin, 'src', '--dry-run', '--format', 'json'], prints: '"status"' });
const check = (cwd) => ({
  cwd,
  args: [bin, 'check', 'src', '--preset', 'strict', '--format', 'json'],
  prints: 'no-field-injection',
  prepare: () => dropCache(cwd),
});
const eslint = (cwd, config, prints, target) => ({
  cwd,
  args: [
    here('../node_modules/eslint/bin/eslint.js'),
    '-c',
    here(`subjects/${config}.config.mjs`),
    '--format',
    'json',
    target,
  ],
  prints,
});

const library = copiesOfLibrary(1);
const floor = { cwd: library, args: [here('subjects/floor.mjs')], prints: 'statements' };
const noRules = (target) => eslint(library, 'no-rules', 'filePath', target);
const allRules = (target) => eslint(library, 'all-rules', 'no-field-injection', target);
const jscodeshift = {
  cwd: library,
  args: [
    here('../node_modules/jscodeshift/bin/jscodeshift.js'),
    '-d',
    '-s',
    '-t',
    here('subjects/parse-only.cjs'),
    '--extensions',
    'ts,tsx',
    'src',
  ],
};

function ratio(ours, baseline, rounds = ROUNDS) {
  const { ratio: value, seconds, megabytes } = compare(ours, baseline, rounds);
  return { value, unit: 'x', detail: `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB` };
}

function dropCache(cwd) {
  fs.rmSync(path.join(cwd, 'node_modules/.cache'), { recursive: true, force: true });
}

function lintWithoutCache(target) {
  return ratio({ ...allRules(target), prepare: () => dropCache(library) }, noRules(target));
}

function lintAgain(target) {
  measure(allRules(target));
  return ratio(allRules(target), noRules(target));
}

function scaling(command, project, size) {
  return ratio(command(project(size * 10)), command(project(size)), 3);
}

function relint() {
  const cwd = copiesOfLibrary(6);
  const { baseline, added, worst } = JSON.parse(
    measure({ cwd, args: [here('subjects/relint.mjs')], prints: 'added' }).stdout,
  );
  return {
    value: added,
    unit: ' ms',
    detail: `to ${baseline.toFixed(0)} ms, at worst ${worst.toFixed(0)} ms, ${countLines(cwd)} lines`,
  };
}

function memory(command) {
  const cwd = copiesOfLibrary(6);
  return { value: measure(command(cwd)).megabytes, unit: ' MB', detail: `${countLines(cwd)} lines` };
}

const rows = [
  ['migrate / jscodeshift parsing', 0.5, () => ratio(migrate(library), jscodeshift)],
  ['migrate / oxc parsing', undefined, () => ratio(migrate(library), floor)],
  ['check / ESLint with no rules', 0.35, () => ratio(check(library), noRules('src'))],
  ['check / oxc parsing', undefined, () => ratio(check(library), floor)],
  ['lint, all rules / none', 1.5, () => lintWithoutCache('src')],
  ['one-file lint, all rules / none', 2.2, () => lintAgain(ONE_FILE)],
  ['added to a keystroke', 50, relint],
  ['migrate, ten times the code', 12, () => scaling(migrate, copiesOfLibrary, 1)],
  ['check, ten times the code', 12, () => scaling(check, copiesOfLibrary, 1)],
  ['migrate, ten times the depth', 12, () => scaling(migrate, deepHierarchy, 200)],
  ['check, ten times the depth', 12, () => scaling(check, deepHierarchy, 200)],
  ['migrate, ten times the cycle', 12, () => scaling(migrate, longCycle, 200)],
  ['check, ten times the cycle', 12, () => scaling(check, longCycle, 200)],
  ['migrate, ten times the tangle', 12, () => scaling(migrate, denseCycles, 100)],
  ['check, ten times the tangle', 12, () => scaling(check, denseCycles, 100)],
  ['migrate, ten times the modules', 12, () => scaling(migrate, reexportingModules, 200)],
  ['check, ten times the modules', 12, () => scaling(check, reexportingModules, 200)],
  ['migrate, peak memory', 500, () => memory(migrate)],
  ['check, peak memory', 500, () => memory(check)],
];

console.log(
  `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node.js ${process.version}, ${countLines(library)} lines`,
);
for (const [name, limit, run] of rows.filter(([name]) => name.includes(process.argv[2] ?? ''))) {
  const { value, unit, detail } = run();
  const verdict = limit === undefined ? '' : `${value <= limit ? 'within' : 'ABOVE'} ${limit}${unit}`;
  console.log(
    `${name.padEnd(36)}${`${value.toFixed(unit === 'x' ? 2 : 0)}${unit}`.padEnd(10)}${verdict.padEnd(16)}${detail}`,
  );
  if (value > limit) process.exitCode = 1;
}
