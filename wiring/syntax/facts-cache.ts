// Keeps each file's facts between runs of ESLint and `check`, which need the whole project read before any finding.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { FileFacts } from './facts';
import { pack, unpack } from './pack';
import { type Parsed, isReadable, parseFile } from './parse';

/** A digest of `wiring/`, which `scripts/bundle.mjs` fills in. */
declare const WIRING_DIGEST: string | undefined;

/** An entry is named for a source's path. It holds a seal, and then the packed facts without their text. */
const FORMAT = 1;
const ENTRY_NAME = /^[\da-f]{64}(\.v\d+)?$/;
const SEAL_BYTES = 32;
const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;

export class FactsCache {
  private readonly folder: string;
  private isPrepared = false;

  /** `build` differs between any two versions of the code that reads facts. */
  constructor(
    private readonly root: string,
    private readonly build: string,
  ) {
    this.folder = path.join(root, 'node_modules', '.cache', 'di-migrate');
  }

  /** Code that is not bundled cannot tell which build it is, and so goes without a cache. */
  static open(root: string): FactsCache | undefined {
    if (typeof WIRING_DIGEST === 'undefined') return undefined;
    const parser = require('oxc-parser/package.json') as { version: string };
    return new FactsCache(root, `${WIRING_DIGEST} ${parser.version}`);
  }

  parse(file: string, text: string): Parsed {
    const entry = path.join(this.folder, `${createHash('sha256').update(file).digest('hex')}.v${FORMAT}`);
    const stored = attempt(() => this.load(entry, file, text));
    if (stored) return stored;
    const parsed = parseFile(file, text);
    // A project that has no node_modules may not have git ignore that folder.
    if (isReadable(parsed) && fs.existsSync(path.join(this.root, 'node_modules')))
      attempt(() => this.save(entry, parsed));
    return parsed;
  }

  /** Covers all that the facts depend on and the stored bytes too, so a stale entry fails as a damaged one does. */
  private seal(file: string, text: string, bytes: Buffer): Buffer {
    const hash = createHash('sha256').update(`${this.build}\0${file}\0${text.length}\0`);
    return hash.update(text, 'utf16le').update(bytes).digest();
  }

  private load(entry: string, file: string, text: string): FileFacts | undefined {
    if (!fs.existsSync(entry)) return undefined;
    const stored = fs.readFileSync(entry);
    const bytes = stored.subarray(SEAL_BYTES);
    if (!this.seal(file, text, bytes).equals(stored.subarray(0, SEAL_BYTES))) return undefined;
    return Object.assign(unpack(bytes) as FileFacts, { text });
  }

  private save(entry: string, facts: FileFacts): void {
    if (!this.isPrepared) this.prepareFolder();
    const { text } = facts;
    // The parts point back at the whole, so a copy without the text would still hold it.
    facts.text = '';
    const bytes = attempt(() => pack(facts));
    facts.text = text;
    if (bytes) fs.writeFileSync(entry, Buffer.concat([this.seal(facts.path, text, bytes), bytes]));
  }

  /** Old entries go, since nothing else would remove those of deleted files. */
  private prepareFolder(): void {
    this.isPrepared = true;
    fs.mkdirSync(this.folder, { recursive: true });
    for (const name of fs.readdirSync(this.folder).filter((each) => ENTRY_NAME.test(each))) {
      const entry = path.join(this.folder, name);
      if (Date.now() - fs.statSync(entry).mtimeMs > MAX_AGE_MS) fs.rmSync(entry);
    }
  }
}

/** The cache only saves time, so a run goes on where it cannot be read or written. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
