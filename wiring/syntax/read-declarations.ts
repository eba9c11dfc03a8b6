import type * as Ast from 'oxc-parser';
import type { Range } from '../source/text';
import type { Binding, Expr, ObjectExpr, TypeFacts } from './facts';
import { staticKey } from './nodes';
import { readClass } from './read-classes';
import { readExpr } from './read-expressions';
import { forEachDeclared, readFunction, readPattern } from './read-functions';
import { declareImports } from './read-modules';
import { readAnnotation, readHeritage, readSignatures, readType, readTypeName, readTypeParameters } from './read-types';
import { noteHolder } from './read-writes';
import { type Reader, rangeOf } from './reader';

const KINDS: Record<string, Binding['kind'] | undefined> = {
  ClassDeclaration: 'class',
  FunctionDeclaration: 'function',
  TSDeclareFunction: 'function',
  TSEnumDeclaration: 'enum',
  TSInterfaceDeclaration: 'type',
  TSTypeAliasDeclaration: 'type',
  TSModuleDeclaration: 'namespace',
};

const NO_BINDINGS: Binding[] = [];

/** Declares a statement's names ahead of reading it, since they are visible from the start of their block. */
export function declareNames(reader: Reader, node: Ast.Node): Binding[] {
  switch (node.type) {
    case 'ExpressionStatement':
    case 'ReturnStatement':
    case 'IfStatement':
      return NO_BINDINGS;
    case 'VariableDeclaration':
      return declareVariables(reader, node);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration ? declareNames(reader, node.declaration) : NO_BINDINGS;
    case 'ImportDeclaration':
    case 'TSImportEqualsDeclaration':
      return declareImports(reader, node);
    default:
      return declareId(reader, node);
  }
}

function declareVariables(reader: Reader, { declarations }: Ast.VariableDeclaration): Binding[] {
  const bindings: Binding[] = [];
  const declare = ({ name, start }: Ast.BindingIdentifier): void =>
    void bindings.push(reader.declare(name, 'variable', start));
  declarations.forEach(({ id }) => forEachDeclared(id, declare));
  return bindings;
}

function declareId(reader: Reader, node: Ast.Node): Binding[] {
  const kind = KINDS[node.type];
  const id = kind && (node as { id: Ast.Node | null }).id;
  if (!kind || !id || id.type !== 'Identifier') return NO_BINDINGS;
  const binding = reader.declare(id.name, kind, id.start);
  if (kind === 'type') {
    binding.declaredType ??= { kind: node.type === 'TSInterfaceDeclaration' ? 'interface' : 'alias', parameters: [] };
  } else if (kind === 'namespace') binding.members ??= new Map();
  return [binding];
}

/** Reads a declaration, or passes over any other node. `statement` includes its `export`. */
export function readDeclaration(reader: Reader, node: Ast.Node, statement: Range): Binding[] {
  if (node.type === 'ImportDeclaration') return [];
  const bindings = declareNames(reader, node);
  const [binding] = bindings as (Binding | undefined)[];
  for (const each of bindings)
    if (each.topLevel) each.statements = each.statements?.concat(rangeOf(statement)) ?? [rangeOf(statement)];
  switch (node.type) {
    case 'VariableDeclaration':
      readVariables(reader, node);
      break;
    case 'ClassDeclaration':
      readClass(reader, node, binding);
      break;
    case 'FunctionDeclaration':
    case 'TSDeclareFunction': {
      const fn = readFunction(reader, node, 'maybe');
      if (binding?.init?.kind === 'function') fn.overloads = [...(binding.init.fn.overloads ?? []), binding.init.fn];
      if (binding) binding.init = { kind: 'function', start: node.start, end: node.end, fn };
      break;
    }
    case 'TSEnumDeclaration':
      binding!.init = readEnum(reader, node);
      if (node.const) binding!.isConstEnum = true;
      break;
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      readTypeDeclaration(reader, node, binding!);
      break;
    case 'TSModuleDeclaration':
      if (node.body) readNamespace(reader, node.body, binding, node.declare);
      break;
    case 'TSImportEqualsDeclaration':
      if (!binding!.imported) binding!.init = readTypeName(reader, node.moduleReference, 'value');
      break;
  }
  return bindings;
}

export function readVariables(reader: Reader, node: Ast.VariableDeclaration): void {
  for (const { id, init } of node.declarations) {
    const type = readAnnotation(reader, id.typeAnnotation);
    // Destructuring reads single members; it does not hand the whole object on. Nor does an alias of `this`.
    const value = init
      ? readExpr(reader, init, id.type === 'Identifier' && init.type !== 'ThisExpression' ? 'value' : 'deref')
      : undefined;
    const binding = readPattern(reader, id, value);
    if (!binding) continue;
    binding.annotation ??= type;
    if (!value) continue;
    if (type) reader.file.typedValues.push({ type, value });
    if (value.kind === 'class' && value.facts.name === 'default') {
      value.facts.name = binding.name;
      value.facts.nameRange = { start: id.start, end: id.start + binding.name.length };
    }
    const holder: Expr = {
      kind: 'name',
      start: id.start,
      end: id.start + binding.name.length,
      name: binding.name,
      binding,
    };
    noteHolder(value, holder, node.declarations.length === 1 ? rangeOf(node) : undefined);
  }
}

function readEnum(reader: Reader, node: Ast.TSEnumDeclaration): Expr {
  let next: number | undefined = 0;
  const entries = node.body.members.map((member): ObjectExpr['entries'][number] => {
    const range = rangeOf(member);
    const counted: Expr =
      next === undefined ? { kind: 'opaque', ...range } : { kind: 'literal', ...range, value: next };
    const value = member.initializer ? readExpr(reader, member.initializer) : counted;
    next = value.kind === 'literal' && typeof value.value === 'number' ? value.value + 1 : undefined;
    return { key: { kind: 'literal', ...range, value: staticKey(member.id, false) }, value, range };
  });
  return { kind: 'object', start: node.start, end: node.end, file: reader.file, entries };
}

function readTypeDeclaration(
  reader: Reader,
  node: Ast.TSInterfaceDeclaration | Ast.TSTypeAliasDeclaration,
  binding: Binding,
): void {
  const declared = binding.declaredType!;
  reader.enterScope();
  const parameters = readTypeParameters(reader, node.typeParameters);
  for (const { binding: each, fallback } of parameters)
    if (fallback?.kind === 'array') each.declaredType!.fallback = fallback;
  declared.parameters = parameters.map((parameter) => parameter.binding);
  if (node.type === 'TSTypeAliasDeclaration') declared.type = readType(reader, node.typeAnnotation);
  else {
    const members: { name: string; type: TypeFacts }[] = [
      ...(declared.type?.kind === 'object' ? declared.type.members : []),
      ...readSignatures(reader, node.body.body),
      ...node.extends.map((base) => ({ name: '', type: readHeritage(reader, base) })),
    ];
    declared.type = { kind: 'object', start: node.body.start, end: node.body.end, members };
  }
  reader.leaveScope();
}

function readNamespace(reader: Reader, body: Ast.TSModuleBlock, binding: Binding | undefined, ambient: boolean): void {
  reader.enterScope();
  reader.scope.names = new Map(binding?.members);
  reader.readBody(body.body);
  const exportsAll = ambient || /\.d\.[cm]?ts$/.test(reader.file.path);
  for (const statement of body.body) {
    if (!exportsAll && statement.type !== 'ExportNamedDeclaration') continue;
    for (const member of declareNames(reader, statement)) binding?.members?.set(member.name, member);
  }
  reader.leaveScope();
}
