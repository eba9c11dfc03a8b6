// How a file is laid out: by its Prettier or EditorConfig settings, or else by its own example.
import path from 'node:path';
import { globMatcher } from '../../wiring/config/globs';
import { indentAt, linesOf, usualLineBreak } from '../../wiring/source/lines';
import { ancestorsOf, slashedRelative } from '../../wiring/source/paths';
import type { Model } from '../../wiring/model/model';
import type { Project } from '../../wiring/link/project';
import type { FileFacts } from '../../wiring/syntax/facts';
import { type PrettierConfig, type PrettierOptions, optionsFor, prettierConfigIn } from './prettier-options';

export interface Style {
  eol: string;
  /** One level of indentation. */
  indent: string;
  semicolon: string;
  quote: string;
  width: number;
  tabWidth: number;
  /** Prettier formats the file, so a list that fits on one line belongs on one. */
  isFormatted: boolean;
  /** After the last parameter or argument of a wrapped list. */
  trailingCommas: boolean;
  /** After the last name of a wrapped import. */
  importCommas: boolean;
}

const PRETTIER_WIDTH = 80;
const USUAL_WIDTH = 120;
const WIDEST = 160;

function editorConfigWidth({ config }: Project, file: string): number | undefined {
  for (const folder of ancestorsOf(path.dirname(file))) {
    const text = config.files.text(`${folder}${path.sep}.editorconfig`);
    if (text === undefined) continue;
    const widths = text.split(/^(?=\s*\[)/m).flatMap((section) => {
      const glob = /^\s*\[(.+)\]/.exec(section)?.[1];
      const width = /^\s*max_line_length\s*=\s*(\d+)/m.exec(section)?.[1];
      const applies =
        glob &&
        width &&
        globMatcher([glob.includes('/') ? glob.replace(/^\//, '') : `**/${glob}`])(slashedRelative(folder, file));
      return applies ? [Number(width)] : [];
    });
    if (widths.length > 0 || /^\s*root\s*=\s*true/m.test(text)) return widths.at(-1);
  }
  return undefined;
}

function indentUnit({ text, classes }: FileFacts): string {
  for (const { members, start } of classes) {
    const outer = indentAt(text, start);
    const inner = members.length > 0 ? indentAt(text, members[0].start) : outer;
    if (inner.length > outer.length) return inner.slice(outer.length);
  }
  return /^(\t| +)[^\s*]/m.exec(text)?.[1] ?? '  ';
}

/** With no setting, a file may run as wide as it already does. */
function ownWidth(text: string): number {
  let widest = USUAL_WIDTH;
  for (const line of linesOf(text)) if (line.length > widest && !/^\s*[*/]/.test(line)) widest = line.trimEnd().length;
  return Math.min(WIDEST, widest);
}

export class Styles {
  readonly of: (file: FileFacts) => Style;

  constructor({ project }: Model) {
    const prettierIn: (folder: string) => PrettierConfig | undefined = project.memo.perName((folder) => {
      const above = folder === project.root ? folder : path.dirname(folder);
      return prettierConfigIn(project, folder) ?? (above === folder ? undefined : prettierIn(above));
    });
    this.of = project.memo.perObject((file: FileFacts) => {
      const config = prettierIn(path.dirname(file.path));
      return readStyle(project, file, config && optionsFor(file.path, config));
    });
  }
}

function trailingCommaOf({ config }: Project, file: FileFacts, prettier: PrettierOptions | undefined): unknown {
  if (prettier?.trailingComma) return prettier.trailingComma;
  const { text } = file;
  if (/,\s*[\r\n]\s*\)/.test(text)) return 'all';
  const isOldPrettier = prettier && (config.packages.versionOf(path.dirname(file.path), 'prettier')?.major ?? 3) < 3;
  if (isOldPrettier) return 'es5';
  const hasCommas = prettier !== undefined || /,\s*[\r\n]\s*[}\]]/.test(text);
  return hasCommas && !/[\r\n][ \t]*\) *[{;:]/.test(text) ? 'all' : 'none';
}

function readStyle(project: Project, file: FileFacts, prettier: PrettierOptions | undefined): Style {
  const { text, imports } = file;
  const example = imports[0] ? text.slice(imports[0].start, imports[0].end) : undefined;
  const commas = trailingCommaOf(project, file, prettier);
  return {
    eol: usualLineBreak(text),
    indent: indentUnit(file),
    semicolon: (example ? example.endsWith(';') : /;\s*$/m.test(text)) ? ';' : '',
    quote: /['"]/.exec(example ?? '')?.[0] ?? (!prettier || prettier.singleQuote ? "'" : '"'),
    width:
      Number(prettier?.printWidth) ||
      (editorConfigWidth(project, file.path) ?? (prettier ? PRETTIER_WIDTH : ownWidth(text))),
    tabWidth: Number(prettier?.tabWidth) || (prettier ? 2 : 4),
    isFormatted: prettier !== undefined,
    trailingCommas: commas === 'all',
    importCommas: commas !== 'none',
  };
}
