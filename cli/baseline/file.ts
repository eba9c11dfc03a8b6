// Reads and writes a baseline. docs/ci.md describes the format.
import fs from 'node:fs';
import path from 'node:path';
import { isObject } from '../../wiring/config/json';
import { causeOf, readText } from '../../wiring/source/read';
import { requireWritable } from '../destination';
import { Refusal } from '../refusal';
import { printableJson } from '../report/escape';

const VERSION = 1;
/** Git's markers: our side, perhaps the common ancestor, and their side. */
const CONFLICT = /^<{7}.*\r?\n([^]*?)(?:^\|{7}[^]*?)?^={7}\r?\n([^]*?)^>{7}.*/gm;

export interface Entry {
  /** From the project's root, with forward slashes. */
  file: string;
  /** The rule's name, then what the finding is about. */
  key: string;
  /** How many findings have this key or, where a rule measures them, each one's measure, highest first. */
  amounts: number[];
}

export interface Stored {
  preset?: string;
  entries: Entry[];
}

export const idOf = ({ file, key }: Pick<Entry, 'file' | 'key'>): string => `${file}\0${key}`;

export class BaselineFile {
  readonly path: string;

  constructor(
    cwd: string,
    readonly name: string,
  ) {
    if (typeof name !== 'string' || name === '') throw new Refusal('--baseline needs a file');
    this.path = path.resolve(cwd, name);
  }

  read(): Stored {
    if (!fs.existsSync(this.path)) throw this.refusal('no such file; add --update-baseline to create it');
    const text = this.text();
    if (text.search(CONFLICT) >= 0) throw this.refusal('it has a merge conflict; add --update-baseline to settle that');
    return this.parse(text);
  }

  /** What an update starts from. Only a baseline is replaced, though it may have a merge conflict. */
  readForUpdate(): Stored | undefined {
    requireWritable(this.path, `--baseline ${this.name}`, 'a baseline');
    const text = fs.existsSync(this.path) ? this.text() : '';
    if (text.trim() === '') return undefined;
    if (text.search(CONFLICT) < 0) return this.parse(text);
    const [ours, theirs] = ['$1', '$2'].map((side) => this.parse(withMendedCommas(text.replace(CONFLICT, side))));
    const entries = new Map([...theirs.entries, ...ours.entries].map((entry) => [idOf(entry), entry]));
    return { preset: ours.preset, entries: [...entries.values()] };
  }

  /** One line for each entry, and no totals or dates, so that two branches seldom change the same line. */
  write({ preset, entries }: Stored): void {
    const files: Record<string, Record<string, number | number[]>> = {};
    for (const { file, key, amounts } of entries.toSorted((a, b) => (idOf(a) < idOf(b) ? -1 : 1)))
      (files[file] ??= {})[key] = amounts.length === 1 ? amounts[0] : amounts;
    const exists = fs.existsSync(this.path);
    const target = exists ? fs.realpathSync(this.path) : this.path;
    const staged = `${target}.${process.pid}.tmp`;
    try {
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.writeFileSync(staged, printableJson({ version: VERSION, preset, files }, 2), { flush: true });
      if (exists) fs.chmodSync(staged, fs.statSync(target).mode);
      fs.renameSync(staged, target);
    } catch (error) {
      fs.rmSync(staged, { force: true });
      throw this.refusal(`it was not updated: ${causeOf(error)}`);
    }
  }

  private text(): string {
    try {
      return readText(this.path);
    } catch (error) {
      throw this.refusal(causeOf(error));
    }
  }

  private parse(text: string): Stored {
    const damaged = (fault: string): Refusal =>
      this.refusal(`it is damaged, or no baseline (${fault}); restore it, or delete it and run with --update-baseline`);
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch (error) {
      throw damaged(`invalid JSON: ${causeOf(error)}`);
    }
    if (!isObject(json) || !isAmount(json.version)) throw damaged('it has no "version"');
    if (json.version > VERSION)
      throw this.refusal(`it has version ${json.version}, which needs a newer di-migrate; this one reads ${VERSION}`);
    if (!isObject(json.files)) throw damaged('it has no "files"');
    const entries = Object.entries(json.files).flatMap(([file, keys]) => {
      if (!isObject(keys)) throw damaged(`"${file}" must hold an object`);
      return Object.entries(keys).map(([key, value]): Entry => {
        const amounts: unknown[] = [value].flat();
        if (amounts.length === 0 || !amounts.every(isAmount))
          throw damaged(`"${key}" in "${file}" must be a whole number from 1 up`);
        return { file, key, amounts: amounts.sort((a, b) => b - a) };
      });
    });
    return { preset: typeof json.preset === 'string' ? json.preset : undefined, entries };
  }

  private refusal(cause: string): Refusal {
    return new Refusal(`--baseline ${this.name}: ${cause}`);
  }
}

function isAmount(value: unknown): value is number {
  return Number.isInteger(value) && Number(value) > 0;
}

/** One side of a conflict is joined with lines that merged, so a list's last item may have changed. */
function withMendedCommas(text: string): string {
  return text.replace(/([\d\]}]),?(\s*\n\s*)(?=(["}]))/g, (_, end: string, gap: string, next: string) =>
    next === '"' ? `${end},${gap}` : end + gap,
  );
}
