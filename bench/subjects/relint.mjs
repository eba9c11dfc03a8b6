// Types into files under one running ESLint, with and without the rules, and prints the median milliseconds of each.
import fs from 'node:fs';
import path from 'node:path';
import { ESLint } from 'eslint';
import { median } from '../measure.mjs';
import allRules from './all-rules.config.mjs';
import noRules from './no-rules.config.mjs';

const FILES = 10;
const KEYSTROKES = 5;

const [plain, ours] = [noRules, allRules].map(
  (overrideConfig) => new ESLint({ overrideConfigFile: true, overrideConfig }),
);
const folder = path.join('src', 'copy0');
const injecting = fs
  .readdirSync(folder, { recursive: true })
  .map((file) => path.join(folder, file))
  .filter((file) => file.endsWith('.ts') && fs.readFileSync(file, 'utf8').includes('@inject('))
  .sort();
const sample = Array.from({ length: FILES }, (_, index) => injecting[Math.floor((index * injecting.length) / FILES)]);

async function lint(eslint, filePath, text) {
  const start = performance.now();
  const [{ messages }] = await eslint.lintText(text, { filePath });
  return { time: performance.now() - start, findings: messages.filter(({ ruleId }) => ruleId).length };
}

const pairs = [];
for (const file of sample) {
  const saved = fs.readFileSync(file, 'utf8');
  for (let typed = 0; typed <= KEYSTROKES; typed++) {
    const text = `${saved}\n// ${'x'.repeat(typed)}`;
    const pair = [await lint(plain, file, text), await lint(ours, file, text)];
    if (typed > 0) pairs.push(pair);
  }
}
if (!pairs.some(([, { findings }]) => findings > 0)) throw new Error('the rules found nothing');
const added = pairs.map(([without, withRules]) => withRules.time - without.time);
console.log(
  JSON.stringify({
    baseline: median(pairs.map(([{ time }]) => time)),
    added: median(added),
    worst: Math.max(...added),
  }),
);
