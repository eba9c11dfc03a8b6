import type { ParseResult, ParserOptions } from 'oxc-parser';
import { exceededLimit } from '../source/limits';
import { parseSync, rawTransferSupported } from '../source/parser';
import { type Position, type Range, positionsIn } from '../source/text';
import { componentCode, isComponentPath } from './components';
import type { FileFacts } from './facts';
import { readCommonJsExports } from './read-modules';
import { FileReader } from './read-statements';
import { rangeOf } from './reader';

export interface Unreadable extends Partial<Position> {
  file: string;
  message: string;
  /** Whatever could be read, to tell which classes the file may concern. */
  text: string;
  /** It may be sound code, only too large or too deep. */
  isPastLimit?: boolean;
}

export type Parsed = FileFacts | Unreadable;

const JAVASCRIPT = /\.[cm]?jsx?$/;
const OPTIONS: ParserOptions = { astType: 'ts', sourceType: 'unambiguous' };

export function isReadable(parsed: Parsed): parsed is FileFacts {
  return 'classes' in parsed;
}

export function parseFile(path: string, text: string): Parsed {
  const message = exceededLimit(text);
  return message ? { file: path, message, text, isPastLimit: true } : toFacts(path, text);
}

/** Raw transfer skips the detour through JSON, and reserves gigabytes of address space that a host may deny. */
let rawTransfer = rawTransferSupported();

export function parseTree(path: string, text: string, options?: ParserOptions): ParseResult {
  if (isComponentPath(path)) {
    const { code, lang } = componentCode(path, text);
    return parseTree(`${path}.${lang}`, code, { sourceType: 'module', ...options });
  }
  if (JAVASCRIPT.test(path)) options = { lang: 'jsx', ...options };
  try {
    return parseSync(path, text, { ...OPTIONS, ...options, rawTransfer });
  } catch (error) {
    if (!rawTransfer || error instanceof RangeError) throw error;
    rawTransfer = false;
    return parseSync(path, text, { ...OPTIONS, ...options });
  }
}

/** What the parser objects to in a text, also where that leaves the tree whole. */
export function parseErrors(path: string, text: string): string[] {
  return parseSync(path, text, OPTIONS).errors.map(({ message }) => message);
}

const byStart = (a: Range, b: Range): number => a.start - b.start;

function toFacts(path: string, text: string): Parsed {
  try {
    const result = parseTree(path, text);
    const { body } = result.program;
    // oxc also reports some of the type checker's errors. They leave the tree whole, and transpiled code lives with them.
    // So does a `return` at the top of a CommonJS module or an Astro page, and such files are never written.
    const isScript = JAVASCRIPT.test(path) || isComponentPath(path);
    const error = result.errors.find(({ code }) => body.length === 0 || (!isScript && code?.scope !== 'TS'));
    if (error) return { file: path, message: error.message, text, ...positionsIn(text)(error.labels[0]?.start ?? 0) };
    const file: FileFacts = {
      path,
      text,
      comments: result.comments.map(rangeOf),
      imports: [],
      bindings: new Map(),
      exports: new Map(),
      starExports: [],
      typeExports: [],
      classes: [],
      calls: [],
      writes: [],
      loads: [],
      loadsByPath: false,
      unnamedClasses: [],
      objects: [],
      typedValues: [],
      references: [],
    };
    new FileReader(file).readBody(body);
    if (isScript) readCommonJsExports(file);
    file.references.sort(byStart);
    file.imports.sort(byStart);
    return file;
  } catch (error) {
    if (error instanceof RangeError)
      return { file: path, message: 'the code is nested too deeply to be read', text, isPastLimit: true };
    throw error;
  }
}
