import type * as Ast from 'oxc-parser';
import type { Binding, Expr, FileFacts, ImportFacts } from './facts';
import { readClass } from './read-classes';
import { readExpr } from './read-expressions';
import { readFunction } from './read-functions';
import type { Reader } from './reader';

type ExportNode =
  Ast.ExportNamedDeclaration | Ast.ExportDefaultDeclaration | Ast.ExportAllDeclaration | Ast.TSExportAssignment;

/** The key under which `export =` and `module.exports =` are recorded. */
export const WHOLE_MODULE = '=';

function nameOf(node: Ast.ModuleExportName): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

function addImport(
  reader: Reader,
  node: Ast.Node,
  specifier: string,
  form: ImportFacts['form'],
  typeOnly: boolean,
): ImportFacts {
  const facts: ImportFacts = { start: node.start, end: node.end, specifier, form, typeOnly, bindings: [] };
  if (!reader.scope.parent) reader.file.imports.push(facts);
  return facts;
}

export function declareImports(reader: Reader, node: Ast.ImportDeclaration | Ast.TSImportEqualsDeclaration): Binding[] {
  const typeOnly = node.importKind === 'type';
  if (node.type === 'TSImportEqualsDeclaration') {
    const binding = reader.declare(node.id.name, 'import', node.id.start);
    if (node.moduleReference.type === 'TSExternalModuleReference' && !binding.imported) {
      const from = addImport(reader, node, node.moduleReference.expression.value, 'require', typeOnly);
      binding.imported = { start: node.id.start, end: node.id.end, from, name: '*', typeOnly };
      from.bindings.push(binding);
    }
    return [binding];
  }
  const from = addImport(reader, node, node.source.value, node.specifiers.length > 0 ? 'import' : 'bare', typeOnly);
  from.bindings = node.specifiers.map((specifier) => {
    const binding = reader.declare(specifier.local.name, 'import', specifier.local.start);
    const named = specifier.type === 'ImportSpecifier' ? specifier : undefined;
    const name = named ? nameOf(named.imported) : specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
    binding.imported = {
      start: specifier.start,
      end: specifier.end,
      from,
      name,
      typeOnly: typeOnly || named?.importKind === 'type',
    };
    return binding;
  });
  return from.bindings;
}

/** `declared` are the names of the declaration that it holds, which has been read. */
export function readExport(reader: Reader, node: ExportNode, declared: Binding[]): void {
  const { file } = reader;
  const { start, end } = node;
  const publish = (name: string, value: Expr): void => void (reader.scope.parent ?? file.exports.set(name, value));
  const named = (binding: Binding): Expr => ({ kind: 'name', start, end, name: binding.name, binding });
  const local = (name: Ast.Node & { name: string }, typeOnly: boolean): Expr =>
    reader.refer(name, typeOnly || file.bindings.get(name.name)?.kind === 'type' ? 'type' : 'value');

  if (node.type === 'TSExportAssignment') return publish(WHOLE_MODULE, readExpr(reader, node.expression));
  if (node.type === 'ExportDefaultDeclaration') {
    const value = node.declaration;
    if (value.type === 'Identifier') return publish('default', local(value, false));
    if (declared.length > 0) return publish('default', named(declared[0]));
    if (value.type === 'ClassDeclaration')
      return publish('default', { kind: 'class', start, end, facts: readClass(reader, value) });
    if (value.type !== 'FunctionDeclaration') return publish('default', readExpr(reader, value));
    return publish('default', { kind: 'function', start, end, fn: readFunction(reader, value, 'maybe') });
  }

  const typeOnly = node.exportKind === 'type';
  const module: Expr | undefined = node.source
    ? { kind: 'module', start, end, specifier: node.source.value, file }
    : undefined;
  if (node.source) addImport(reader, node, node.source.value, 'export', typeOnly);
  if (node.type === 'ExportAllDeclaration') {
    if (typeOnly) file.typeExports.push(node.exported ? nameOf(node.exported) : '*');
    if (node.exported) publish(nameOf(node.exported), module!);
    else if (!reader.scope.parent) file.starExports.push(node.source.value);
    return;
  }
  for (const binding of declared) publish(binding.name, named(binding));
  for (const specifier of node.specifiers) {
    const name = nameOf(specifier.local);
    const isType = typeOnly || specifier.exportKind === 'type';
    if (isType) file.typeExports.push(nameOf(specifier.exported));
    const value: Expr = module
      ? { kind: 'member', start, end, object: module, name }
      : local({ ...specifier.local, name }, isType);
    publish(nameOf(specifier.exported), value);
  }
}

function isGlobal(expr: Expr, name: string): boolean {
  return expr.kind === 'name' && !expr.binding && expr.name === name;
}

/** `exports` or `module.exports`. */
export function isCommonJsExports(expr: Expr): boolean {
  return expr.kind === 'member'
    ? expr.name === 'exports' && isGlobal(expr.object, 'module')
    : isGlobal(expr, 'exports');
}

/** `exports.a = A`, `module.exports.a = A`, `module.exports = A` and `module.exports = { A, ...require('./b') }`. */
export function readCommonJsExports({ writes, exports, starExports }: FileFacts): void {
  for (const { object, name, value: written } of writes) {
    if (!written) continue;
    const { value } = written;
    if (isCommonJsExports(object)) exports.set(name, value);
    if (name !== 'exports' || !isGlobal(object, 'module')) continue;
    exports.set(value.kind === 'object' ? 'default' : WHOLE_MODULE, value);
    for (const entry of value.kind === 'object' ? value.entries : []) {
      if (entry.key?.kind === 'literal') exports.set(String(entry.key.value), entry.value);
      else if (!entry.key && entry.value.kind === 'module') starExports.push(entry.value.specifier);
    }
  }
}
