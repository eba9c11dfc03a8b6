import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from '../../wiring/source/paths';
import { type Formatter, type Outcome, failureOf, installerOf, runNode } from './formatter';

/** Works with Prettier 2 and 3. It answers on descriptor 3, since a configuration may print. */
const SCRIPT = `
const fs = require('node:fs');
async function format(prettier, { file, before, after, created, ignoreFiles }) {
  for (const ignorePath of ignoreFiles)
    if ((await prettier.getFileInfo(file, { ignorePath, resolveConfig: false })).ignored) return after;
  const config = await prettier.resolveConfig(file, { editorconfig: true });
  const options = { ...config, filepath: file };
  const text = await prettier.format(after, options);
  if (text === after) return after;
  // An .editorconfig alone does not show that the project is formatted with Prettier.
  const wasClean = created ? (await prettier.resolveConfig(file, { editorconfig: false })) !== null : await prettier.check(before, options);
  return wasClean ? text : after;
}
async function main() {
  let input = '';
  for await (const chunk of process.stdin.setEncoding('utf8')) input += chunk;
  const { installed, jobs } = JSON.parse(input);
  const prettier = require(installed);
  const outcomes = [];
  for (const job of jobs)
    outcomes.push(await format(prettier, job).then((text) => ({ text }), (error) => ({ error: String(error?.message ?? error) })));
  fs.createWriteStream('', { fd: 3 }).end(JSON.stringify(outcomes), () => process.exit(0));
}
main();
`;

export const prettier: Formatter = {
  label: 'Prettier',
  packageName: 'prettier',
  format(changes, installed) {
    const jobs = changes.map(({ edits: _, ...change }) => ({ ...change, ignoreFiles: ignoreFilesOf(change.file) }));
    // Prettier looks for plugins from the current folder.
    const run = runNode(['-e', SCRIPT], installerOf(installed), JSON.stringify({ installed, jobs }));
    const answer = run.status === 0 ? run.output[3] : undefined;
    return answer ? (JSON.parse(answer) as Outcome[]) : changes.map(() => ({ error: failureOf(run) }));
  },
};

/** Prettier reads the one in the folder that it is run from, which may be any above the file. */
function ignoreFilesOf(file: string): string[] {
  return [...ancestorsOf(path.dirname(file))]
    .map((folder) => path.join(folder, '.prettierignore'))
    .filter((each) => fs.existsSync(each));
}
