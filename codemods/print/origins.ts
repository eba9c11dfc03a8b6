// The export that a name in copied code stands for.
import { isDeclarationFile } from '../../wiring/link/library';
import { type Target, exportBehind } from '../../wiring/link/symbols';
import type { Model } from '../../wiring/model/model';
import type { Range } from '../../wiring/source/text';
import type { Binding, FileFacts } from '../../wiring/syntax/facts';
import { WHOLE_MODULE } from '../../wiring/syntax/read-modules';
import { commentsIn, textOf } from './trivia';
import type { Export, Name } from './portable';

/** Where a name comes from: an export of a module. */
export interface Origin {
  target: Target;
  /** The module that the copied code got it from, where that is a file. */
  module: FileFacts | undefined;
  specifier: string | undefined;
  imported: string;
  unexported?: Binding;
}

export function isSame(a: Target | undefined, b: Target): boolean {
  if (a?.kind === 'external' && b.kind === 'external') return a.module === b.module && a.path === b.path;
  if (a?.kind === 'binding' && b.kind === 'binding') return a.binding === b.binding;
  if (a?.kind === 'module' && b.kind === 'module') return a.file === b.file;
  return a?.kind === 'expr' && b.kind === 'expr' && a.expr === b.expr;
}

/** With interop helpers, `import * as` gives a copy of a module, which serves only for reading its members. */
function isRequiredWhole(binding: Binding | undefined): boolean {
  if (binding?.imported?.from.form !== 'require') return false;
  return binding.file.references.some((each) => each.binding === binding && each.member === undefined);
}

export function originOf(model: Model, part: Name | Export): Origin | undefined {
  const { symbols, project } = model;
  const imported = part.kind === 'name' ? part.binding?.imported : undefined;
  const specifier = part.kind === 'export' ? part.specifier : imported?.from.specifier;
  if (specifier !== undefined) {
    const module = symbols.moduleOf(part.file, specifier);
    const name = imported ? exportBehind(imported, module) : part.name;
    const target = name === '*' ? module : (symbols.member(module, name) ?? { kind: 'unknown' });
    if (module.kind === 'unknown') return undefined;
    if (module.kind === 'external' && part.kind === 'name' && isRequiredWhole(part.binding))
      return { target: module, module: undefined, specifier, imported: WHOLE_MODULE };
    return { target, module: module.kind === 'module' ? module.file : undefined, specifier, imported: name };
  }
  if (part.kind === 'export') {
    const module = project.facts(part.file.path.replace(/\.([cm]?)js$/, '.d.$1ts'));
    const target = module && symbols.exported(module, part.name);
    return target && { target, module, specifier: undefined, imported: part.name };
  }
  const binding = part.binding!;
  if (!binding.topLevel) return undefined;
  const target: Target = { kind: 'binding', binding };
  const name = [...part.file.exports].find(([, expr]) => expr.kind === 'name' && expr.binding === binding)?.[0];
  if (name === undefined && !canBeExported(model, binding)) return undefined;
  return {
    target,
    module: part.file,
    specifier: undefined,
    imported: name ?? binding.name,
    unexported: name === undefined ? binding : undefined,
  };
}

/** `stripInternal` leaves it out of the declarations that other packages compile against. */
export function isStripped(model: Model, { target }: Origin, { path }: FileFacts): boolean {
  if (target.kind !== 'binding') return false;
  const { file, statements = [] } = target.binding;
  const { packageOf, tsconfigs } = model.project.config;
  return (
    tsconfigs.forFile(file.path).stripInternal &&
    packageOf(file.path) !== packageOf(path) &&
    statements.some((each) => /@internal\b/.test(commentsAbove(file, each)))
  );
}

/** Two barrels' `export *` must not come to offer the same name. */
function canBeExported(model: Model, { file, name, statements }: Binding): boolean {
  if (file.exports.has(WHOLE_MODULE)) return false;
  // Older compilers reject `export @Injectable() class`.
  const isDecorated = ({ start }: Range): boolean =>
    file.classes.some(({ decorators }) => decorators[0]?.start === start);
  if (isDeclarationFile(file.path) || !statements || statements.some(isDecorated)) return false;
  return model.project.isSource(file.path) && !model.project.allFacts().some((other) => other.exports.has(name));
}

function commentsAbove(file: FileFacts, { start }: Range): string {
  let first = start;
  for (const comment of commentsIn(file, 0, start).reverse()) {
    if (file.text.slice(comment.end, first).trim() !== '') break;
    first = comment.start;
  }
  return textOf(file, { start: first, end: start });
}
