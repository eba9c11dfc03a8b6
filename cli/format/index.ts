// Runs the project's own formatter on the new text of each file that was clean before.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { FileChange } from '../../codemods/verdicts/results';
import { isReadable, parseFile } from '../../wiring/syntax/parse';
import { cached, groupBy } from '../../wiring/util/collections';
import { editsBetween } from '../../codemods/print/edits-between';
import type { Loaded } from '../load';
import { nameSome } from '../refusal';
import { biome } from './biome';
import type { Formatter, Outcome } from './formatter';
import { prettier } from './prettier';

const FORMATTERS = [biome, prettier];

interface Formatted {
  change: FileChange;
  failure?: string;
}

export class Formatting {
  /** By path and new text. `--verify` makes many plans, which agree on most files. */
  private readonly known = new Map<string, Formatted>();
  private readonly failures = new WeakMap<FileChange, string>();

  constructor(private readonly loaded: Loaded) {}

  apply(changes: readonly FileChange[]): FileChange[] {
    const keyOf = cached(({ file, after }: FileChange): string => `${file}\0${after}`);
    let open = changes.filter((change) => !this.known.has(keyOf(change)));
    for (const change of open) this.known.set(keyOf(change), { change });
    const { packages } = this.loaded.project.config;
    for (const formatter of FORMATTERS) {
      const byCopy = groupBy(open, ({ file }) => packages.installedFolder(path.dirname(file), formatter.packageName));
      for (const [installed, group] of byCopy) {
        const outcomes = installed === undefined ? [] : formatter.format(group, installed);
        outcomes.forEach((outcome, index) => {
          const change = group[index];
          if ('error' in outcome || outcome.text !== change.after)
            this.known.set(keyOf(change), accepted(formatter, change, outcome));
        });
      }
      open = open.filter((change) => this.known.get(keyOf(change))!.change === change);
    }
    return changes.map((each) => {
      const { change, failure } = this.known.get(keyOf(each))!;
      if (failure) this.failures.set(change, failure);
      return change;
    });
  }

  /** What went wrong for these results of `apply`. */
  notices(changes: readonly FileChange[]): string[] {
    return [...groupBy(changes, (change) => this.failures.get(change))].flatMap(([failure, group]) => {
      const names = nameSome(group.map(({ file }) => this.loaded.scope.relative(file)));
      return failure ? [`Format ${names} yourself. ${failure}`] : [];
    });
  }
}

function accepted({ label }: Formatter, change: FileChange, outcome: Outcome): Formatted {
  const { file, before, after } = change;
  if ('error' in outcome)
    return { change, failure: `${label} failed: ${stripVTControlCharacters(outcome.error).trim().split('\n')[0]}` };
  const { text } = outcome;
  const loaded = loadedModules(file, text);
  if (loaded === undefined || text.trim() === '') return { change, failure: `${label} gave no valid code.` };
  // A plugin may sort imports.
  if (loaded !== loadedModules(file, after))
    return { change, failure: `${label} would change the order in which modules load, so run your tests afterwards.` };
  return { change: { ...change, after: text, edits: editsBetween(before, text) } };
}

function loadedModules(file: string, text: string): string | undefined {
  const facts = parseFile(file, text);
  if (!isReadable(facts)) return undefined;
  return [...new Set(facts.imports.flatMap(({ typeOnly, specifier }) => (typeOnly ? [] : [specifier])))].join('\n');
}
