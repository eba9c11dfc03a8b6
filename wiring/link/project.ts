import fs from 'node:fs';
import { groupBy } from '../util/collections';
import { type ConfigOptions, Configuration } from '../config/configuration';
import type { Settings } from '../config/settings';
import { Resolver } from './resolver';
import { Scripts } from './scripts';
import { Memo } from '../util/memo';
import { type Listing, isSourcePath, listProject } from '../source/discover';
import { readText } from '../source/read';
import type { FileFacts } from '../syntax/facts';
import { FactsCache } from '../syntax/facts-cache';
import { type Parsed, type Unreadable, isReadable, parseFile } from '../syntax/parse';
import { WHOLE_MODULE } from '../syntax/read-modules';

export interface ProjectOptions extends ConfigOptions {
  /** A script that imports such a package is read, even if it imports no source. */
  isContainerPackage?: (name: string) => boolean;
  /** For a process that outlives changes to the files: enables `refresh`, and makes `setBuffer` cheap. */
  live?: boolean;
  /** Takes the facts of unchanged files from the cache on disk, and adds the others to it. */
  cachesFacts?: boolean;
  /** Told of each file that is read from disk. A configuration file comes without its text. */
  onRead?: (file: string, text?: string) => void;
}

/** Differs once a file is written, replaced or removed. */
function stampOf(file: string): number {
  try {
    const { mtimeMs, ctimeMs, size, ino } = fs.statSync(file);
    return (mtimeMs % 1e9) + (ctimeMs % 1e9) * 2 + size * Math.PI + (ino % 1e9) * Math.E;
  } catch {
    return -1;
  }
}

function changedAmong(stamps: Map<string, number>): string[] {
  const changed: string[] = [];
  for (const [file, stamp] of stamps) if (stampOf(file) !== stamp) changed.push(file);
  return changed;
}

const BATCH_SIZE = 32;

/** Each batch is its files' names in one string, which serves as a cache key. */
function batchesOf(files: string[]): string[] {
  return Array.from({ length: Math.ceil(files.length / BATCH_SIZE) }, (_, index) =>
    files.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE).join('\0'),
  );
}

const exportsKey = (file: string): string => `${file}#exports`;

function exportsOf(parsed: Parsed | undefined): string | undefined {
  return parsed && isReadable(parsed) ? [...parsed.exports.keys(), '', ...parsed.starExports].join('\n') : undefined;
}

/** The files of one workspace, each read into facts once. */
export class Project {
  readonly memo: Memo;
  /** The sources, then the scripts that may matter to them. */
  readonly allFacts: () => FileFacts[];
  /** A file's text, without parsing it. */
  readonly text: (file: string) => string;
  config!: Configuration;
  resolver!: Resolver;
  private readonly unparsed: () => Unreadable[];
  private readonly sourceBatches: () => string[];
  scripts!: Scripts;
  private listing!: Listing;
  private sourceList: string[] = [];
  private sourceSet = new Set<string>();
  private readonly parsed = new Map<string, Parsed>();
  private readonly sourceStamps = new Map<string, number>();
  private layoutStamps = new Map<string, number>();
  private readonly cache: FactsCache | undefined;
  private buffer: string | undefined;

  constructor(
    readonly root: string,
    private readonly options: ProjectOptions = {},
  ) {
    this.cache = options.cachesFacts ? FactsCache.open(root) : undefined;
    this.memo = new Memo(options.live ?? false);
    this.sourceBatches = this.memo.once(() => batchesOf(this.sourceList));
    this.allFacts = this.gather((file) => [file]);
    const unparsed = this.inBatches((_, failures) => failures);
    this.unparsed = this.memo.once(() => unparsed().flat());
    this.text = this.memo.perName((file) => (this.parsed.has(file) ? this.load(file) : this.read(file)).text);
    this.configure(listProject(root));
  }

  get settings(): Settings {
    return this.config.settings;
  }

  sources(): string[] {
    return this.sourceList;
  }

  /** Whether the file is the project's own code, as against a library's: a source, a script or generated TypeScript. */
  isSource(file: string): boolean {
    return this.isWritable(file) || this.scripts.has(file);
  }

  /** Whether it is one of `sources`. No other file is edited, or gets a finding or a verdict. */
  isWritable(file: string): boolean {
    return this.sourceSet.has(file);
  }

  packages(): { name: string; folder: string }[] {
    return this.config.packages.all.map(({ name, folder }) => ({ name, folder }));
  }

  /** The facts of any TypeScript or JavaScript file, or undefined where it cannot be read. */
  facts(file: string): FileFacts | undefined {
    const parsed = this.load(file);
    return isReadable(parsed) ? parsed : undefined;
  }

  limitExceededBy(file: string): string | undefined {
    const parsed = this.load(file);
    return !isReadable(parsed) && parsed.isPastLimit ? parsed.message : undefined;
  }

  /** Joins what each source and script gives. */
  gather<T>(read: (file: FileFacts) => readonly T[]): () => T[] {
    const batches = this.inBatches((files) => files.flatMap((file) => read(file)));
    return this.memo.once(() => ([] as T[]).concat(...batches()));
  }

  /** Finds, among what each source and script gives, the items of one name. */
  indexByName<T extends { name: string }>(read: (file: FileFacts) => readonly T[]): (name: string) => T[] {
    const batches = this.inBatches((files) =>
      groupBy(
        files.flatMap((file) => read(file)),
        ({ name }) => name,
      ),
    );
    return this.memo.perName((name) =>
      batches()
        .filter((batch) => batch.has(name))
        .flatMap((batch) => batch.get(name)!),
    );
  }

  /** Cached by batches of sources, so that one changed file costs one batch and not a full pass. */
  private inBatches<T>(read: (files: FileFacts[], failures: Unreadable[]) => T): () => T[] {
    const readBatch = this.memo.perName((batch) => {
      const parsed = batch.split('\0').map((file) => this.load(file));
      return read(
        parsed.filter(isReadable),
        parsed.filter((each): each is Unreadable => !isReadable(each)),
      );
    });
    return this.memo.once(() => [...this.sourceBatches(), ...batchesOf(this.scripts.thatMatter())].map(readBatch));
  }

  /** The names that a source exports, unless it may pass on others. The answer outlasts edits that leave them alone. */
  ownExports(file: string): string[] | undefined {
    this.memo.dependOn(exportsKey(file));
    const parsed = this.parsed.get(file) ?? this.memo.untracked(() => this.load(file));
    const isClosed = isReadable(parsed) && parsed.starExports.length === 0 && !parsed.exports.has(WHOLE_MODULE);
    return isClosed ? [...parsed.exports.keys()] : undefined;
  }

  /** For choosing files, without parsing them. */
  mayMention(file: string, word: string): boolean {
    return this.text(file).includes(word);
  }

  unreadable(): Unreadable[] {
    const files = this.unparsed().filter(({ file }) => this.isWritable(file));
    return [...files, ...this.listing.unreadable.map((folder) => ({ ...folder, text: '' }))];
  }

  /** These fail no run. They only cast doubt on what they mention. */
  unreadableScripts(): Unreadable[] {
    return this.unparsed().filter(({ file }) => !this.isWritable(file));
  }

  /** Reads every source ahead, to tell how far that has come. */
  preload(onProgress?: (done: number, total: number) => void): void {
    this.sourceList.forEach((file, index) => {
      this.load(file);
      onProgress?.(index + 1, this.sourceList.length);
    });
  }

  /** Lets an editor's text stand for a file, until another file's is set. */
  setBuffer(file: string, text: string): void {
    if (this.buffer !== undefined && this.buffer !== file) {
      const closed = this.buffer;
      this.buffer = undefined;
      this.reread(closed);
    }
    if (!this.isWritable(file) && isSourcePath(file)) this.configure(this.listing, file);
    // To replace a file has the memo track its readers from then on, which a text that is on disk does not call for.
    const known = this.options.live ? this.parsed.get(file) : this.load(file);
    if (known?.text === text) return;
    this.replace(file, parseFile(file, text));
    this.sourceStamps.set(file, stampOf(file));
    this.buffer = file;
  }

  /** Lets a text that is not written yet stand for a source, or for one new file. With no text, that file goes again. */
  setText(file: string, text: string | undefined): void {
    if (text === undefined) {
      this.parsed.delete(file);
      return this.configure(this.listing);
    }
    if (!this.isWritable(file)) this.configure(this.listing, file);
    this.replace(file, parseFile(file, text));
  }

  /** Takes in what changed on disk since the last call. Returns the milliseconds that looking for changes took. */
  refresh(): number {
    const start = performance.now();
    const [sources, layout] = [this.sourceStamps, this.layoutStamps].map(changedAmong);
    const cost = performance.now() - start;
    for (const file of sources) if (file !== this.buffer) this.reread(file);
    if (layout.length > 0) this.relist(layout);
    return cost;
  }

  private relist(changed: string[]): void {
    const listing = listProject(this.root);
    const names = ({ sources, scripts, manifests, watched }: Listing): string =>
      [...sources, ...scripts, ...manifests, ...watched].join('\n');
    const watched = new Set(listing.watched);
    // Editors save through temporary files, which touches the folder and changes nothing.
    const same =
      names(listing) === names(this.listing) &&
      changed.every((file) => watched.has(file) && !this.config.files.appearedIn(file));
    if (same) for (const file of changed) this.layoutStamps.set(file, stampOf(file));
    else this.configure(listing);
  }

  private configure(listing: Listing, unsaved?: string): void {
    const stamps = new Map<string, number>();
    const watch = (file: string): void => void (this.options.live && stamps.set(file, stampOf(file)));
    listing.watched.forEach(watch);
    this.config = new Configuration(this.root, listing.manifests, this.options, (file) => {
      watch(file);
      this.options.onRead?.(file);
    });
    this.listing = listing;
    this.layoutStamps = stamps;
    this.sourceList = unsaved ? [...listing.sources, unsaved] : listing.sources;
    this.sourceSet = new Set(this.sourceList);
    this.scripts = new Scripts(this, listing.scripts, this.options.isContainerPackage);
    this.resolver = new Resolver(this.config, this.sourceSet, this.scripts.isHandWritten);
    this.memo.clear();
  }

  private reread(file: string): void {
    const read = this.read(file);
    if (!('message' in read) && read.text === this.parsed.get(file)?.text) return;
    this.replace(file, 'message' in read ? read : parseFile(file, read.text));
    // A buffer that was never saved is gone once it is closed.
    if ('message' in read && this.isWritable(file) && !fs.existsSync(file)) this.configure(listProject(this.root));
  }

  private replace(file: string, parsed: Parsed): void {
    if (exportsOf(parsed) !== exportsOf(this.parsed.get(file))) this.memo.invalidate(exportsKey(file));
    this.parsed.set(file, parsed);
    this.memo.invalidate(file);
  }

  private load(file: string): Parsed {
    this.memo.dependOn(file);
    let parsed = this.parsed.get(file);
    if (!parsed) {
      const read = this.read(file);
      parsed = 'message' in read ? read : (this.cache?.parse(file, read.text) ?? parseFile(file, read.text));
      this.parsed.set(file, parsed);
    }
    return parsed;
  }

  private read(file: string): { text: string } | Unreadable {
    if (this.options.live && !file.includes('node_modules', this.root.length))
      this.sourceStamps.set(file, stampOf(file));
    this.memo.dependOn(file);
    try {
      const text = readText(file);
      this.options.onRead?.(file, text);
      return { text };
    } catch (error) {
      return { file, message: (error as Error).message, text: '' };
    }
  }
}
