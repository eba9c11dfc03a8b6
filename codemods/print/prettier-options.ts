// What a Prettier configuration says without being run. An editor's suggestion has nothing else to go by.
import path from 'node:path';
import type * as Yaml from 'yaml';
import type { Expression } from 'oxc-parser';
import { globMatcher } from '../../wiring/config/globs';
import type { Project } from '../../wiring/link/project';
import { slashedRelative } from '../../wiring/source/paths';
import { parseTree } from '../../wiring/syntax/parse';
import { firstOf } from '../../wiring/util/collections';

export type PrettierOptions = Partial<Record<string, unknown>>;

export interface PrettierConfig {
  folder: string;
  options: PrettierOptions;
}

const SCRIPTS = ['.js', '.cjs', '.mjs', '.ts', '.cts', '.mts'];
const FILES = [
  ...['', '.json', '.yaml', '.yml', '.json5', ...SCRIPTS, '.toml'].map((extension) => `.prettierrc${extension}`),
  ...SCRIPTS.map((extension) => `prettier.config${extension}`),
];

export function prettierConfigIn({ config }: Project, folder: string): PrettierConfig | undefined {
  const manifest = config.packages.holding(folder);
  const inManifest = manifest?.folder === folder ? manifest.manifest.prettier : undefined;
  if (inManifest) return { folder, options: asOptions(inManifest) };
  return firstOf(FILES, (name) => {
    const text = config.files.text(folder + path.sep + name);
    return text === undefined ? undefined : { folder, options: asOptions(dataOf(name, text)) };
  });
}

export function optionsFor(file: string, { folder, options }: PrettierConfig): PrettierOptions {
  const matches = (globs: unknown): boolean => {
    const patterns = [globs].flat().filter((glob) => typeof glob === 'string');
    const matcher = globMatcher(patterns.map((glob) => (glob.includes('/') ? glob : `**/${glob}`)));
    return patterns.length > 0 && matcher(slashedRelative(folder, file));
  };
  return [options.overrides]
    .flat()
    .map(asOptions)
    .filter(({ files, excludeFiles }) => matches(files) && !matches(excludeFiles))
    .reduce((all, override) => ({ ...all, ...asOptions(override.options) }), options);
}

function asOptions(data: unknown): PrettierOptions {
  return typeof data === 'object' && data !== null ? data : {};
}

function dataOf(name: string, text: string): unknown {
  const extension = path.extname(name);
  if (SCRIPTS.includes(extension)) return firstObject(text);
  const json = firstObject(`export default ${text}`);
  if (json) return json;
  try {
    return (require('yaml') as typeof Yaml).parse(text, { logLevel: 'error' });
  } catch {
    // Prettier reports that itself.
    return undefined;
  }
}

/** That of `export default {}`, `module.exports = {}` or `const config = {}`. */
function firstObject(script: string): unknown {
  return firstOf(parseTree('config.ts', script).program.body, (statement) => {
    if (statement.type === 'ExportDefaultDeclaration') return literalOf(statement.declaration as Expression);
    if (statement.type === 'ExpressionStatement') return literalOf(statement.expression);
    const init = statement.type === 'VariableDeclaration' ? statement.declarations[0].init : undefined;
    return init?.type === 'ObjectExpression' ? literalOf(init) : undefined;
  });
}

function literalOf(node: Expression): unknown {
  switch (node.type) {
    case 'Literal':
      return node.value;
    case 'AssignmentExpression':
      return literalOf(node.right);
    case 'TSSatisfiesExpression':
    case 'TSAsExpression':
      return literalOf(node.expression);
    case 'ArrayExpression':
      return node.elements.map((each) => each && literalOf(each as Expression));
    case 'ObjectExpression':
      return Object.fromEntries(
        node.properties
          .filter((each) => each.type === 'Property')
          .map(({ key, value }) => [
            key.type === 'Identifier' ? key.name : literalOf(key as Expression),
            literalOf(value),
          ]),
      );
    default:
      return undefined;
  }
}
