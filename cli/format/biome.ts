import fs from 'node:fs';
import path from 'node:path';
import type { FileChange } from '../../codemods/verdicts/results';
import { ancestorsOf } from '../../wiring/source/paths';
import { type Formatter, type Outcome, failureOf, installerOf, runNode } from './formatter';

const CONFIG_FILES = ['biome.json', 'biome.jsonc', '.biome.json', '.biome.jsonc'];

export const biome: Formatter = {
  label: 'Biome',
  packageName: '@biomejs/biome',
  format: (changes, installed) => changes.map((change) => format(change, installed)),
};

function format({ file, after, created }: FileChange, installed: string): Outcome {
  // Biome looks for its configuration from the current folder.
  const cwd =
    [...ancestorsOf(path.dirname(file))].find((folder) =>
      CONFIG_FILES.some((name) => fs.existsSync(path.join(folder, name))),
    ) ?? installerOf(installed);
  const command = [path.join(installed, 'bin/biome'), 'format', '--colors=off'];
  const relative = path.relative(cwd, file);
  const run = runNode([...command, `--stdin-file-path=${relative}`], cwd, after);
  // With its formatter turned off, Biome fails and hands the text back.
  if (run.stdout === after) return { text: after };
  if (run.status !== 0) return { error: failureOf(run) };
  // Only of a file on disk does it tell whether it is ignored, by failing as for one that is not clean.
  const wasClean = created || runNode([...command, `.${path.sep}${relative}`], cwd, '').status === 0;
  return { text: wasClean ? run.stdout : after };
}
