// Reads a tool's configuration, in JSON or in code, as plain data. Nothing is run.
import path from 'node:path';
import { cached, reachable } from '../../util/collections';
import type { Expr, FileFacts } from '../../syntax/facts';
import { isReadable, parseFile } from '../../syntax/parse';
import { WHOLE_MODULE } from '../../syntax/read-modules';
import type { ConfigFiles } from '../config-files';
import { type JsonObject, isObject } from '../json';

/** Stands for a value that only running the file would give. */
export const UNKNOWN = Symbol('unknown');

const CODE = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'];

export interface ToolConfig {
  file: string;
  /**
   * What the file exports. A package is its name, so `swc.vite({ a })` is `['unplugin-swc', { a }]`. A function is a
   * list of what it returns, and `a ? b : c` is `[b, c]`.
   */
  data: unknown;
}

export class ToolConfigs {
  constructor(
    readonly root: string,
    private readonly files: ConfigFiles,
  ) {}

  /** The first of these files. A name that ends in `.*` stands for each extension of code, and JSON. */
  find(folder: string, ...names: string[]): ToolConfig | undefined {
    const file = names
      .flatMap((name) => (name.endsWith('.*') ? [...CODE, '.json'].map((end) => name.slice(0, -2) + end) : name))
      .map((name) => path.resolve(folder, name))
      .find((each) => this.files.text(each) !== undefined);
    return file === undefined ? undefined : { file, data: this.exported(file, 'default', new Set()) };
  }

  /** The arguments of the calls that a build script makes to a package, as in `esbuild.build({ ... })`. */
  callsTo(file: string, name: string): unknown[] {
    const facts = this.files.text(file) === undefined ? undefined : this.facts(file);
    const calls = facts?.calls.filter(({ callee }) => this.evaluate(callee, new Set()) === name) ?? [];
    return calls.map((call) => this.evaluate(call, new Set()));
  }

  /** The words of YAML files, outside comments. */
  yamlWords(folder: string, ...names: string[]): string[] {
    const texts = names
      .filter((name) => /\.ya?ml$/.test(name))
      .map((name) => this.files.text(path.resolve(folder, name)));
    return texts.flatMap((text = '') => text.split('\n').flatMap((line) => line.split('#')[0].split(/[\s"',[\]]+/)));
  }

  private readonly facts = cached((file: string): FileFacts | undefined => {
    const text = this.files.text(file)!;
    // JSON with comments, and Babel's JSON5, are expressions too.
    const parsed = CODE.includes(path.extname(file))
      ? parseFile(file, text)
      : parseFile(`${file}.ts`, `export default (\n${text}\n)`);
    return isReadable(parsed) ? parsed : undefined;
  });

  private exported(file: string, name: string, open: Set<Expr>): unknown {
    const exports = this.facts(file)?.exports;
    const own = exports?.get(name);
    if (own) return this.evaluate(own, open);
    const whole = exports?.get('default') ?? exports?.get(WHOLE_MODULE);
    if (whole) return memberOf(this.evaluate(whole, open), name);
    return exports?.size ? Object.fromEntries([...exports].map(([key, e]) => [key, this.evaluate(e, open)])) : UNKNOWN;
  }

  private imported(from: FileFacts, specifier: string, name: string, open: Set<Expr>): unknown {
    if (!specifier.startsWith('.')) return specifier;
    const place = path.resolve(path.dirname(from.path), specifier);
    const file = [place, ...[...CODE, '.json'].map((end) => place + end), place.replace(/js$/, 'ts')].find(
      (each) => this.files.text(each) !== undefined,
    );
    return file === undefined ? UNKNOWN : this.exported(file, name === '*' ? 'default' : name, open);
  }

  /** `open` holds the expressions that are being evaluated, since one may lead back to itself. */
  private evaluate(expr: Expr, open: Set<Expr>): unknown {
    if (open.has(expr)) return UNKNOWN;
    if (!this.values.has(expr)) {
      this.values.set(expr, this.valueOf(expr, open.add(expr)));
      open.delete(expr);
    }
    return this.values.get(expr);
  }

  private readonly values = new Map<Expr, unknown>();

  private valueOf(expr: Expr, open: Set<Expr>): unknown {
    const read = (inner: Expr): unknown => this.evaluate(inner, open);
    switch (expr.kind) {
      case 'literal':
        return expr.value;
      case 'array':
        return expr.items.map(read);
      case 'choice':
        return expr.options.map(read);
      case 'spread':
        return read(expr.value);
      case 'function':
        return expr.fn.returns.map(read);
      case 'call':
      case 'new':
        return [expr.callee, ...expr.args].map(read);
      case 'member':
        return memberOf(read(expr.object), expr.name);
      case 'module':
        return this.imported(expr.file, expr.specifier, 'default', open);
      case 'object': {
        const entries = expr.entries.flatMap(({ key, value }, index): [string, unknown][] => {
          const inner = read(value);
          if (!key && isObject(inner)) return Object.entries(inner);
          return [[key?.kind === 'literal' ? String(key.value) : `...${expr.start}.${index}`, inner]];
        });
        return Object.fromEntries(entries);
      }
      case 'name': {
        const { binding } = expr;
        if (binding?.imported)
          return this.imported(binding.file, binding.imported.from.specifier, binding.imported.name, open);
        if (!binding?.init) return UNKNOWN;
        // `plugins.push(x)` and `plugins = x` add to what it may hold.
        const later = [...(binding.assigned ?? []), ...(binding.mutations ?? []).flatMap(({ args }) => args)];
        return later.length > 0 ? [binding.init, ...later].map(read) : read(binding.init);
      }
      default:
        return UNKNOWN;
    }
  }
}

function memberOf(data: unknown, name: string): unknown {
  return isObject(data) && Object.hasOwn(data, name) ? data[name] : data;
}

/** The data and all that it holds, at any depth. */
export function partsOf(data: unknown): unknown[] {
  return [...reachable([data], (part) => (typeof part === 'object' && part !== null ? Object.values(part) : []))];
}

export function wordsIn(data: unknown): string[] {
  return partsOf(data).filter((part) => typeof part === 'string');
}

/** The values of this key, at any depth. */
export function valuesAt(data: unknown, key: string): unknown[] {
  return partsOf(data)
    .filter((part): part is JsonObject => isObject(part) && Object.hasOwn(part, key))
    .map((part) => part[key]);
}
