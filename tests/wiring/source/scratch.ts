import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export type Files = Record<string, string | Buffer>;

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** A folder with these files, removed when the test ends. Its name has what shells and globs trip over. */
export function scratch(files: Files = {}): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'di [é] $x-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

/** Every file below a folder, byte for byte, without links and git's own. */
export function contentsOf(folder: string, prefix = ''): Record<string, string> {
  const contents: Record<string, string> = {};
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isFile()) contents[prefix + entry.name] = fs.readFileSync(file, 'latin1');
    else if (entry.isDirectory() && entry.name !== '.git')
      Object.assign(contents, contentsOf(file, `${prefix}${entry.name}/`));
  }
  return contents;
}

export function git(cwd: string, ...args: string[]): string {
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false', 'core.excludesFile='];
  const options = [...settings, 'protocol.file.allow=always'].flatMap((setting) => ['-c', setting]);
  return execFileSync('git', [...options, ...args], { cwd, encoding: 'utf8', stdio: 'pipe' });
}

export function commitAll(folder: string): string {
  git(folder, 'init');
  git(folder, 'add', '--all');
  git(folder, 'commit', '--message', 'Start');
  return folder;
}
