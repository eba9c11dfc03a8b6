// Pieces of code that can be written into another file, because the names in them are known by origin.
import type { Written } from '../../wiring/link/library';
import { type Range, contains } from '../../wiring/source/text';
import type { Binding, Expr, FileFacts, Reference, TypeFacts } from '../../wiring/syntax/facts';
import { referencesIn } from '../../wiring/syntax/ranges';
import { type Node, isType, treeOf } from '../../wiring/syntax/tree';
import { hasWord } from '../../wiring/syntax/source-text';
import { textOf } from './trivia';

/** A name as `file` sees it. */
export interface Name extends Pick<Reference, 'member' | 'isQuery'> {
  kind: 'name';
  file: FileFacts;
  name: string;
  /** Absent for a global. */
  binding: Binding | undefined;
  /** Whether it is needed at run time. */
  isValue: boolean;
  /** It is a relative `import('./db')`, which means something else in another folder. */
  isRelativeImport?: boolean;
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

export function isName(part: Part | undefined): part is Name {
  return typeof part === 'object' && part.kind === 'name';
}

/** A name that the code declares itself, such as `U` in `<U>(item: U) => U`, is a string part of its own. */
export function codeOf(file: FileFacts, range: Range): Code {
  const names = referencesIn(file, range).map((reference): [Range, Part] => {
    const { name, binding, inType, member, isQuery } = reference;
    const isOwn = binding && contains(range, binding.start);
    return [reference, isOwn ? name : { kind: 'name', file, name, binding, isValue: !inType, member, isQuery }];
  });
  const code: Code = [];
  let done = range.start;
  for (const [{ start, end }, part] of [...names, ...importsIn(file, range)].sort(([a], [b]) => a.start - b.start)) {
    if (start < done) continue;
    code.push(file.text.slice(done, start), part);
    done = end;
  }
  return [...code, file.text.slice(done, range.end)].filter((part) => part !== '');
}

/** Each `import('./db').Db` as an export, and each other `import('./db')`. */
function importsIn(file: FileFacts, range: Range): [Range, Part][] {
  const nodes = hasWord(file, 'import', range) ? treeOf(file).find(range, 'TSImportType', 'ImportExpression') : [];
  return nodes.flatMap((node): [Range, Part][] => {
    const specifier = isType(node.source, 'Literal') ? String(node.source.value) : '.';
    let first = node.type === 'TSImportType' ? node.qualifier : null;
    while (first?.type === 'TSQualifiedName') first = first.left;
    if (first)
      return [
        [
          { start: node.start, end: first.end },
          { kind: 'export', file, specifier, name: first.name, isValue: false },
        ],
      ];
    const name = textOf(file, node);
    return specifier.startsWith('.')
      ? [[node, { kind: 'name', file, name, binding: undefined, isValue: false, isRelativeImport: true }]]
      : [];
  });
}

/** The quote that a file's imports use. */
export function quoteOf({ text }: FileFacts): string {
  return /\bfrom\s*(['"])/.exec(text)?.[1] ?? "'";
}

/** The text in the code's own file. */
export function plainText(code: Code): string {
  return code.map((part) => (typeof part === 'string' ? part : part.name)).join('');
}

/** Undefined for compiled code that cannot be written back as source. */
export function decoratorCode(written: Written): Code | undefined {
  // Only a decorator in source has an `@` ahead of its value.
  if (written.start < written.value.start) return codeOf(written.file, written);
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

export interface TypeCode {
  code: Code;
  /** Its outermost form. Absent for a primitive or a `typeof` that is made up from a default. */
  written?: { file: FileFacts; type: TypeFacts };
}

export function typeCode(file: FileFacts, type: TypeFacts): TypeCode {
  return { code: codeOf(file, type), written: { file, type } };
}

/** The type of the instances of a class, or of the members of an enum. */
export function referenceTo(file: FileFacts, name: Expr, code: Code): TypeCode {
  return { code, written: { file, type: { kind: 'reference', start: name.start, end: name.end, name, args: [] } } };
}

/** The types that need parentheses before `| undefined`, and those that need them before `[]`. */
const LOOSER_THAN_UNION = ['TSFunctionType', 'TSConstructorType', 'TSConditionalType'] as const;
const LOOSER_THAN_ARRAY = [...LOOSER_THAN_UNION, 'TSUnionType', 'TSIntersectionType', 'TSTypeOperator'] as const;

export function needsParentheses({ written }: TypeCode, loose: readonly Node['type'][] = LOOSER_THAN_UNION): boolean {
  if (!written || written.type.kind === 'reference' || written.type.kind === 'keyword') return false;
  return isType(treeOf(written.file).at(written.type), ...loose);
}

function parenthesized(type: TypeCode, loose: readonly Node['type'][]): Code {
  return needsParentheses(type, loose) ? ['(', ...type.code, ')'] : type.code;
}

export function admitsUndefined({ written }: TypeCode): boolean {
  return (written?.type.kind === 'union' ? written.type.parts : [written?.type]).some(
    (part) => part?.kind === 'keyword' && ['undefined', 'any', 'unknown'].includes(part.name),
  );
}

export function orUndefined(type: TypeCode): Code {
  return admitsUndefined(type) ? type.code : [...parenthesized(type, LOOSER_THAN_UNION), ' | undefined'];
}

/** Renames a type's own parameter, such as `U` in `<U>(item: T) => U`, that would capture a name put into it. */
function withoutCapture(code: Code, given: Part): Code {
  return code.map((part) => (typeof given !== 'string' && part === given.name ? `Inner${given.name}` : part));
}

/** Fills in a generic class's type parameters. */
export function substitute(type: TypeCode, typeArguments: ReadonlyMap<Binding, TypeCode>): TypeCode {
  const argumentFor = (part: Part): TypeCode | undefined =>
    isName(part) && part.binding ? typeArguments.get(part.binding) : undefined;
  if (type.code.length === 1) return argumentFor(type.code[0]) ?? type;
  const given = type.code.flatMap((part) => argumentFor(part)?.code ?? []);
  const code = given.reduce(withoutCapture, type.code).flatMap((part, index) => {
    const argument = argumentFor(part);
    if (!argument) return [part];
    const [before, after] = [plainText(type.code.slice(0, index)), plainText(type.code.slice(index + 1))];
    // Parentheses are always right, and only look odd in `Map<string, (A | B)>`.
    const standsAlone = /[<,:(]\s*$/.test(before) && /^\s*[>,;)}]/.test(after);
    return standsAlone ? argument.code : parenthesized(argument, LOOSER_THAN_ARRAY);
  });
  return { ...type, code };
}
