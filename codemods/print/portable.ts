// Pieces of code that can be written into another file, because the names in them are known by origin.
import type { Written } from '../../wiring/link/library';
import { type Range, contains } from '../../wiring/source/text';
import type { Binding, Expr, FileFacts, TypeFacts } from '../../wiring/syntax/facts';
import { referencesIn } from '../../wiring/syntax/ranges';

/** A name as `file` sees it. */
export interface Name {
  kind: 'name';
  file: FileFacts;
  name: string;
  /** Absent for a global. */
  binding: Binding | undefined;
  /** Whether it is needed at run time. */
  isValue: boolean;
}

/** An export of a module, named as `file` would import it. With no specifier, an export of `file` itself. */
export interface Export {
  kind: 'export';
  file: FileFacts;
  specifier: string | undefined;
  name: string;
  isValue: boolean;
}

export type Part = string | Name | Export;
export type Code = Part[];

const IMPORT_TYPE = /\bimport\(\s*(['"])([^'"]+)\1\s*\)\.([\p{ID_Continue}$]+)/gu;

export function codeOf(file: FileFacts, range: Range): Code {
  const code: Code = [];
  let done = range.start;
  const addText = (end: number): void => {
    const text = file.text.slice(done, end);
    let from = 0;
    for (const match of text.matchAll(IMPORT_TYPE)) {
      code.push(text.slice(from, match.index), {
        kind: 'export',
        file,
        specifier: match[2],
        name: match[3],
        isValue: false,
      });
      from = match.index + match[0].length;
    }
    code.push(text.slice(from));
  };
  for (const { start, end, name, binding, inType } of referencesIn(file, range)) {
    if (start < done || (binding && contains(range, binding.start))) continue;
    addText(start);
    code.push({ kind: 'name', file, name, binding, isValue: !inType });
    done = end;
  }
  addText(range.end);
  return code.filter((part) => part !== '');
}

/** The quote that a file's imports use. */
export function quoteOf(text: string): string {
  return /\bfrom\s*(['"])/.exec(text)?.[1] ?? "'";
}

/** The text in the code's own file. */
export function plainText(code: Code): string {
  return code.map((part) => (typeof part === 'string' ? part : part.name)).join('');
}

/** Undefined for compiled code that cannot be written back as source. */
export function decoratorCode(written: Written): Code | undefined {
  if (written.file.text[written.start] === '@') return codeOf(written.file, written);
  const code = decompile(written.file, written.value);
  return code && ['@', ...code];
}

function decompile(file: FileFacts, expr: Expr): Code | undefined {
  const join = (parts: (Code | string | undefined)[]): Code | undefined =>
    parts.includes(undefined) ? undefined : (parts.flat() as Code);
  const list = (items: (Code | undefined)[]): Code | undefined =>
    join(items.flatMap((item, index) => (index > 0 ? [', ', item] : [item])));
  const exported = (specifier: string | undefined, name: string): Code => [
    { kind: 'export', file, specifier, name, isValue: true },
  ];
  switch (expr.kind) {
    case 'literal':
      return [file.text.slice(expr.start, expr.end)];
    case 'name':
      if (expr.binding?.topLevel && !expr.binding.imported) return exported(undefined, expr.name);
      return [{ kind: 'name', file, name: expr.name, binding: expr.binding, isValue: true }];
    case 'member': {
      const { object, name } = expr;
      if (object.kind === 'name' && object.name === 'exports') return exported(undefined, name);
      const module = object.kind === 'name' ? object.binding?.init : undefined;
      return module?.kind === 'module' ? exported(module.specifier, name) : join([decompile(file, object), `.${name}`]);
    }
    case 'call':
    case 'new':
      return join([
        expr.kind === 'new' ? 'new ' : '',
        decompile(file, expr.callee),
        '(',
        list(expr.args.map((arg) => decompile(file, arg))),
        ')',
      ]);
    case 'function':
      return expr.fn.parameters.length === 0 && expr.fn.returns.length === 1
        ? join(['() => ', decompile(file, expr.fn.returns[0])])
        : undefined;
    case 'object':
      return join([
        '{ ',
        list(
          expr.entries.map(
            ({ key, value }) => key && join([file.text.slice(key.start, key.end), ': ', decompile(file, value)]),
          ),
        ),
        ' }',
      ]);
    default:
      return undefined;
  }
}

/** A type, with what is needed to use it inside a larger one. */
export interface TypeCode {
  code: Code;
  /** It must be put in parentheses before `| undefined` or `[]` is added. */
  isLoose: boolean;
  admitsUndefined: boolean;
}

export function typeCode(file: FileFacts, type: TypeFacts): TypeCode {
  const isKeyword = (part: TypeFacts): boolean =>
    part.kind === 'keyword' && /^(undefined|any|unknown)$/.test(part.name);
  const text = file.text.slice(type.start, type.end);
  return {
    code: codeOf(file, type),
    isLoose: !/^(reference|keyword|array|object|query)$/.test(type.kind) && !text.startsWith('['),
    admitsUndefined: (type.kind === 'union' ? type.parts : [type]).some(isKeyword),
  };
}

export function orUndefined(type: TypeCode): Code {
  if (type.admitsUndefined) return type.code;
  return type.isLoose && /=>|\bextends\b/.test(plainText(type.code))
    ? ['(', ...type.code, ') | undefined']
    : [...type.code, ' | undefined'];
}

/** Renames a type's own parameter, such as `U` in `<U>(item: T) => U`, that would capture a name put into it. */
function withoutCapture(code: Code, given: Part): Code {
  if (typeof given === 'string') return code;
  const word = given.name.replaceAll('$', '\\$');
  const declaration = new RegExp(`(?:[<,[]\\s*|\\binfer\\s+)${word}(?![\\w$]|\\??:)`);
  if (!code.some((part) => typeof part === 'string' && declaration.test(part))) return code;
  const use = new RegExp(`(?<![\\w$.'"])${word}(?![\\w$]|\\??:)`, 'g');
  return code.map((part) => (typeof part === 'string' ? part.replace(use, 'Inner$&') : part));
}

/** Fills in a generic class's type parameters. */
export function substitute(type: TypeCode, typeArguments: ReadonlyMap<Binding, TypeCode>): TypeCode {
  const argumentFor = (part: Part): TypeCode | undefined =>
    typeof part !== 'string' && part.kind === 'name' && part.binding ? typeArguments.get(part.binding) : undefined;
  if (type.code.length === 1) return argumentFor(type.code[0]) ?? type;
  const given = type.code.flatMap((part) => argumentFor(part)?.code ?? []);
  const code = given.reduce(withoutCapture, type.code).flatMap((part, index) => {
    const argument = argumentFor(part);
    if (!argument) return [part];
    const [before, after] = [plainText(type.code.slice(0, index)), plainText(type.code.slice(index + 1))];
    const standsAlone = /[<,:(]\s*$/.test(before) && /^\s*[>,;)}]/.test(after);
    return argument.isLoose && !standsAlone ? ['(', ...argument.code, ')'] : argument.code;
  });
  return { ...type, code };
}
