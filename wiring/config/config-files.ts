import fs from 'node:fs';
import path from 'node:path';
import type * as Yaml from 'yaml';
import { append, cached } from '../util/collections';
import { readText } from '../source/read';
import { ConfigError } from './errors';
import { type JsonObject, parseJsonObject } from './json';

/** Reads each configuration file once, and says which ones it read so that they can be watched. */
export class ConfigFiles {
  private readonly absent = new Map<string, string[]>();

  constructor(private readonly onRead?: (file: string) => void) {}

  readonly text = cached((file: string): string | undefined => {
    if (!fs.existsSync(file) || !fs.statSync(file).isFile()) {
      append(this.absent, path.dirname(file), file);
      return undefined;
    }
    this.onRead?.(file);
    try {
      return readText(file);
    } catch (error) {
      throw new ConfigError(file, (error as Error).message);
    }
  });

  readonly json = cached((file: string): JsonObject | undefined => {
    const text = this.text(file);
    return text === undefined ? undefined : parseJsonObject(file, text);
  });

  readonly yaml = cached((file: string): unknown => {
    const text = this.text(file);
    try {
      // The failsafe schema keeps `0.10` a string.
      return text && (require('yaml') as typeof Yaml).parse(text, { schema: 'failsafe', logLevel: 'error' });
    } catch (error) {
      throw new ConfigError(file, `invalid YAML: ${(error as Error).message.split(':\n')[0]}`);
    }
  });

  /** Whether a file that was looked for in this folder exists by now. */
  appearedIn(folder: string): boolean {
    return this.absent.get(folder)?.some((file) => fs.existsSync(file)) ?? false;
  }
}

export function toPosix(file: string): string {
  return file.replaceAll('\\', '/');
}
