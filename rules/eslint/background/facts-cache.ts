// Keeps each file's facts between runs of ESLint, which waits for the whole project to be read. Facts depend on nothing
// but one file's path and text and the code that read them. An entry is named for all three, so none goes stale.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { type Parsed, isReadable, parseFile } from '../../../wiring/syntax/parse';
import { pack, unpack } from './pack';

const DIGEST_BYTES = 32;
const ENTRY = /^[\da-f]{64}$/;

export const digestOf = (bytes: Buffer): Buffer => createHash('sha256').update(bytes).digest();

export class FactsCache {
  private readonly packages: string;
  private readonly folder: string;
  private readonly used = new Set<string>();
  private readonly unsaved = new Map<string, FileFacts>();

  /** `build` differs between any two versions of the code that reads facts. */
  constructor(
    root: string,
    private readonly build: string,
  ) {
    this.packages = path.join(root, 'node_modules');
    this.folder = path.join(this.packages, '.cache', 'di-migrate');
  }

  parse(file: string, text: string): Parsed {
    const entry = createHash('sha256').update(`${this.build}\0${file}\0`).update(text, 'utf16le').digest('hex');
    this.used.add(entry);
    const stored = this.load(entry, file, text);
    if (stored) return stored;
    const parsed = parseFile(file, text);
    if (isReadable(parsed)) this.unsaved.set(entry, parsed);
    return parsed;
  }

  /** Writes the new entries, a step at a time, and drops those that this run had no use for. */
  *save(): Generator<void> {
    // A project that has no such folder may not have git ignore it.
    if (this.unsaved.size === 0 || !fs.existsSync(this.packages)) return;
    fs.mkdirSync(this.folder, { recursive: true });
    for (const entry of fs.readdirSync(this.folder))
      if (ENTRY.test(entry) && !this.used.has(entry)) yield fs.rmSync(path.join(this.folder, entry), { force: true });
    for (const [entry, facts] of this.unsaved) {
      const bytes = pack(facts, [facts.path, facts.text]);
      this.unsaved.delete(entry);
      yield fs.writeFileSync(path.join(this.folder, entry), Buffer.concat([digestOf(bytes), bytes]));
    }
  }

  /** An entry that was cut short, or that another run is writing, does not match the digest at its head. */
  private load(entry: string, file: string, text: string): FileFacts | undefined {
    try {
      const stored = fs.readFileSync(`${this.folder}${path.sep}${entry}`);
      const bytes = stored.subarray(DIGEST_BYTES);
      const isWhole = digestOf(bytes).equals(stored.subarray(0, DIGEST_BYTES));
      return isWhole ? (unpack(bytes, [file, text]) as FileFacts) : undefined;
    } catch {
      return undefined;
    }
  }
}
