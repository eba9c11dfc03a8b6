import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ancestorsOf, isWithin } from '../../wiring/source/paths';

const READ_BY_COMPILER = /\.(?:[cm]?[jt]sx?|json)$/;

/**
 * A copy of the project in a temporary folder, where any version of `tsc` can try a migration while the project stays
 * untouched. It lies as deep as the project does, so that `extends` and packages are found above it.
 */
export class Mirror {
  private readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'di-migrate-')));
  private readonly top: string;
  private overlaid = new Map<string, string>();

  constructor(private readonly root: string) {
    this.top = path.parse(root).root;
  }

  /** Where the compiler will emit, folders beside the project are left out: it could write through a link to one. */
  fill({ emits }: { emits: boolean }): void {
    this.copyFolder(this.root);
    for (const folder of ancestorsOf(this.root).slice(1)) {
      for (const entry of entriesOf(folder)) {
        const file = path.join(folder, entry.name);
        if (isWithin(file, this.root) || isWithin(file, this.folder)) continue;
        if (entry.name === 'node_modules') this.linkPackages(file);
        else if (!emits || entry.name.endsWith('.json')) this.link(file);
      }
    }
  }

  pathOf(file: string): string {
    return path.join(this.folder, path.relative(this.top, file));
  }

  originalOf(file: string): string {
    return isWithin(this.folder, file) ? path.join(this.top, path.relative(this.folder, file)) : file;
  }

  /** For the compiler's messages, which spell paths with forward slashes. */
  withOriginalPaths(message: string): string {
    return message.replaceAll(`${this.folder.replaceAll(path.sep, '/')}/`, this.top.replaceAll(path.sep, '/'));
  }

  /** Makes the copy differ from the project in exactly these texts. */
  overlay(texts: Map<string, string>): void {
    for (const file of this.overlaid.keys()) {
      if (texts.has(file)) continue;
      if (fs.existsSync(file)) fs.writeFileSync(this.pathOf(file), fs.readFileSync(file));
      else fs.rmSync(this.pathOf(file));
    }
    for (const [file, text] of texts) {
      if (this.overlaid.get(file) !== text) fs.writeFileSync(this.pathOf(file), text);
    }
    this.overlaid = texts;
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private copyFolder(folder: string): void {
    fs.mkdirSync(this.pathOf(folder), { recursive: true });
    for (const entry of entriesOf(folder)) {
      const file = path.join(folder, entry.name);
      if (entry.name === '.git' || file === this.folder) continue;
      if (entry.name === 'node_modules') this.linkPackages(file);
      else if (entry.isSymbolicLink()) this.link(file);
      else if (entry.isDirectory()) this.copyFolder(file);
      else if (entry.isFile() && READ_BY_COMPILER.test(file) && isReadable(file)) {
        fs.writeFileSync(this.pathOf(file), fs.readFileSync(file));
      }
    }
  }

  /** One link a package, so that a workspace's packages see each other's copies and no cache is written through. */
  private linkPackages(folder: string): void {
    fs.mkdirSync(this.pathOf(folder), { recursive: true });
    for (const { name } of entriesOf(folder)) {
      if (name.startsWith('@')) this.linkPackages(path.join(folder, name));
      else if (!name.startsWith('.')) this.link(path.join(folder, name));
    }
  }

  private link(file: string): void {
    if (!isReadable(file)) return;
    const real = fs.realpathSync(file);
    const isCopied = isWithin(this.root, real) && !path.relative(this.root, real).includes('node_modules');
    const target = isCopied ? this.pathOf(real) : real;
    const stats = fs.statSync(real);
    // Windows lets anyone make a junction, but not a link to a file.
    if (stats.isDirectory()) fs.symlinkSync(target, this.pathOf(file), 'junction');
    else if (!stats.isFile() || !READ_BY_COMPILER.test(real)) return;
    else if (process.platform === 'win32') fs.copyFileSync(real, this.pathOf(file));
    else fs.symlinkSync(target, this.pathOf(file));
  }
}

/** What we cannot read, the compiler could not read in the project either. */
function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function isReadable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
