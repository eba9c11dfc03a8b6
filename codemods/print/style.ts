// How a file is laid out: by its Prettier or EditorConfig settings, or else by its own example.
import path from 'node:path';
import { globMatcher } from '../../wiring/config/globs';
import { indentAt, linesOf, usualLineBreak } from '../../wiring/source/lines';
import { ancestorsOf, slashedRelative } from '../../wiring/source/paths';
import { firstOf } from '../../wiring/util/collections';
import type { Model } from '../../wiring/model/model';
import type { Project } from '../../wiring/link/project';
import type { FileFacts } from '../../wiring/syntax/facts';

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
  trailingCommas: boolean;
}

const PRETTIER_FILES = [
  ...['', '.json', '.yaml', '.yml', '.json5', '.js', '.cjs', '.mjs', '.ts', '.toml'].map(
    (extension) => `.prettierrc${extension}`,
  ),
  ...['js', 'cjs', 'mjs', 'ts'].map((extension) => `prettier.config.${extension}`),
];
const PRETTIER_WIDTH = 80;
const USUAL_WIDTH = 120;
const WIDEST = 160;

interface PrettierConfig {
  folder: string;
  text: string;
}

/** Configuration is read as text, whatever its format: running a project's code is not ours to do. */
function prettierConfigIn({ config }: Project, folder: string): PrettierConfig | undefined {
  const manifest = config.packages.holding(folder);
  const inManifest = manifest?.folder === folder ? manifest.manifest.prettier : undefined;
  const text = inManifest
    ? JSON.stringify(inManifest)
    : firstOf(PRETTIER_FILES, (name) => config.files.text(folder + path.sep + name));
  return text === undefined ? undefined : { folder, text };
}

/** The parts of a configuration that apply to a file, those that win first. */
function optionsFor(file: string, config: PrettierConfig | undefined): string | undefined {
  if (!config) return undefined;
  const [general, ...overrides] = config.text.split(/\bfiles["']?\s*[:=]/);
  const applying = overrides.filter((override) => {
    const globs = /^\s*(\[[^\]]*\]|.*)/.exec(override)![1].match(/(?<=["'])[^"'\s]*\*[^"']*(?=["'])/g) ?? [];
    return globMatcher(globs.map((glob) => (glob.includes('/') ? glob : `**/${glob}`)))(
      slashedRelative(config.folder, file),
    );
  });
  const afterOverrides = overrides.at(-1)?.replace(/^[^]*\]/, '') ?? '';
  return [...applying.reverse(), general, afterOverrides === overrides.at(-1) ? '' : afterOverrides].join('\n');
}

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
    this.of = project.memo.perObject((file: FileFacts) =>
      readStyle(project, file, optionsFor(file.path, prettierIn(path.dirname(file.path)))),
    );
  }
}

function readStyle(project: Project, file: FileFacts, prettier: string | undefined): Style {
  const { text, imports } = file;
  const option = (name: string): string | undefined =>
    new RegExp(`${name}["']?\\s*[:=]\\s*["']?(\\w+)`).exec(prettier ?? '')?.[1];
  const example = imports[0] ? text.slice(imports[0].start, imports[0].end) : undefined;
  const hasListCommas = /,\s*[\r\n]\s*\)/.test(text);
  return {
    eol: usualLineBreak(text),
    indent: indentUnit(file),
    semicolon: (example ? example.endsWith(';') : /;\s*$/m.test(text)) ? ';' : '',
    quote: /['"]/.exec(example ?? '')?.[0] ?? (option('singleQuote') === 'true' || prettier === undefined ? "'" : '"'),
    width: Number(
      option('printWidth') ??
        editorConfigWidth(project, file.path) ??
        (prettier === undefined ? ownWidth(text) : PRETTIER_WIDTH),
    ),
    tabWidth: Number(option('tabWidth') ?? (prettier === undefined ? 4 : 2)),
    isFormatted: prettier !== undefined,
    trailingCommas: option('trailingComma')
      ? option('trailingComma') === 'all'
      : hasListCommas ||
        (!/[\r\n][ \t]*\) *[{;:]/.test(text) && (prettier !== undefined || /,\s*[\r\n]\s*[}\]]/.test(text))),
  };
}
