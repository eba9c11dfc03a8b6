import type * as Ast from 'oxc-parser';
import { cached } from '../util/collections';
import type { Binding, ClassFacts, Expr, TypeFacts } from './facts';
import { childrenOf, opaque } from './nodes';
import type { Reader } from './reader';

const NO_TYPES: TypeFacts[] = [];
const NO_PARAMETERS: ClassFacts['typeParameters'] = [];
/** `TSStringKeyword` is `string`. */
const keywordOf = cached((type: string) =>
  type.endsWith('Keyword') ? type.slice(2, -'Keyword'.length).toLowerCase() : undefined,
);

export function readAnnotation(reader: Reader, node: Ast.TSTypeAnnotation | null | undefined): TypeFacts | undefined {
  return node ? readType(reader, node.typeAnnotation) : undefined;
}

export function readTypeArgs(reader: Reader, node: Ast.TSTypeParameterInstantiation | null | undefined): TypeFacts[] {
  return node ? node.params.map((param) => readType(reader, param)) : NO_TYPES;
}

/** Declares the parameters in the current scope. */
export function readTypeParameters(
  reader: Reader,
  node: Ast.TSTypeParameterDeclaration | null | undefined,
): ClassFacts['typeParameters'] {
  if (!node) return NO_PARAMETERS;
  const bindings = node.params.map(({ name }) => declareTypeVariable(reader, name));
  return node.params.map((param, index) => {
    if (param.constraint) bindings[index].declaredType!.type = readType(reader, param.constraint);
    return { binding: bindings[index], fallback: param.default ? readType(reader, param.default) : undefined };
  });
}

export function readTypeName(reader: Reader, node: Ast.Node, meaning: 'type' | 'typeof' | 'value'): Expr {
  const { start, end } = node;
  if (node.type === 'Identifier') return reader.refer(node, meaning);
  const isQualified = node.type === 'TSQualifiedName';
  if (!isQualified && node.type !== 'MemberExpression') return opaque(node);
  const [left, right] = isQualified ? [node.left, node.right] : [node.object, node.property];
  if (right.type !== 'Identifier') return opaque(node);
  const object = readTypeName(reader, left, meaning);
  if (object.kind === 'name') object.member = right.name;
  return { kind: 'member', start, end, object, name: right.name };
}

/** An entry of an `implements` or `extends` list. */
export function readHeritage(reader: Reader, node: Ast.TSClassImplements | Ast.TSInterfaceHeritage): TypeFacts {
  const name = readTypeName(reader, node.expression, 'type');
  return { kind: 'reference', start: node.start, end: node.end, name, args: readTypeArgs(reader, node.typeArguments) };
}

export function readSignatures(reader: Reader, nodes: Ast.TSSignature[]): { name: string; type: TypeFacts }[] {
  return nodes.map((node) => {
    if (node.type !== 'TSPropertySignature' && node.type !== 'TSMethodSignature') {
      return { name: '', type: readType(reader, node) };
    }
    if (node.computed) readTypeName(reader, node.key, 'typeof');
    const name = node.key.type === 'Identifier' && !node.computed ? node.key.name : '?';
    const annotated = node.type === 'TSPropertySignature' && readAnnotation(reader, node.typeAnnotation);
    return { name, type: annotated || readType(reader, node) };
  });
}

export function readType(reader: Reader, node: Ast.Node): TypeFacts {
  const { start, end } = node;
  if (node.type === 'TSTypeReference') {
    const name = readTypeName(reader, node.typeName, 'type');
    return { kind: 'reference', start, end, name, args: readTypeArgs(reader, node.typeArguments) };
  }
  const name = keywordOf(node.type);
  return name ? { kind: 'keyword', start, end, name, isLiteral: false } : readCompoundType(reader, node);
}

function readCompoundType(reader: Reader, node: Ast.Node): TypeFacts {
  const { start, end } = node;
  switch (node.type) {
    case 'TSTypeQuery': {
      const name = readTypeName(reader, node.exprName, 'typeof');
      readTypeArgs(reader, node.typeArguments);
      return { kind: 'query', file: reader.file, start, end, name };
    }
    case 'TSImportType':
      return {
        kind: 'reference',
        start,
        end,
        name: readImportType(reader, node),
        args: readTypeArgs(reader, node.typeArguments),
      };
    case 'TSParenthesizedType':
      return { ...readType(reader, node.typeAnnotation), start, end };
    case 'TSTypeOperator': {
      const operand = readType(reader, node.typeAnnotation);
      return node.operator === 'readonly'
        ? { ...operand, start, end }
        : { kind: 'other', start, end, parts: [operand] };
    }
    case 'TSArrayType':
      return { kind: 'array', start, end, element: readType(reader, node.elementType) };
    case 'TSUnionType':
    case 'TSIntersectionType': {
      const parts = node.types.map((part) => readType(reader, part));
      return { kind: node.type === 'TSUnionType' ? 'union' : 'intersection', start, end, parts };
    }
    case 'TSLiteralType':
      return { kind: 'keyword', start, end, name: literalTypeName(node.literal), isLiteral: true };
    case 'TSTypeLiteral':
      return { kind: 'object', start, end, members: readSignatures(reader, node.members) };
    case 'TSFunctionType':
    case 'TSMethodSignature':
    case 'TSCallSignatureDeclaration':
    case 'TSConstructorType':
    case 'TSConstructSignatureDeclaration': {
      reader.enterScope();
      readTypeParameters(reader, node.typeParameters);
      const parameters = node.params.map((param) => readChildren(reader, param, []).at(-1));
      const returns = readAnnotation(reader, node.returnType);
      reader.leaveScope();
      if (!node.type.startsWith('TSConstruct')) return { kind: 'function', start, end, parameters, returns };
      const rest = node.params.find((param) => param.type === 'RestElement');
      const variadic = rest !== undefined && (!rest.typeAnnotation || takesAnything(parameters.at(-1)!));
      const fixed = node.params.length - (rest ? 1 : 0);
      return { kind: 'constructor', file: reader.file, start, end, variadic, fixed };
    }
    case 'TSMappedType':
    case 'TSConditionalType': {
      reader.enterScope();
      if (node.type === 'TSMappedType') declareTypeVariable(reader, node.key);
      const parts = readChildren(reader, node, []);
      reader.leaveScope();
      return { kind: 'other', start, end, parts };
    }
    case 'TSInferType':
      declareTypeVariable(reader, node.typeParameter.name);
      return { kind: 'other', start, end, parts: readChildren(reader, node.typeParameter, []) };
    case 'TSTypePredicate':
      return { kind: 'predicate', start, end, parts: readChildren(reader, node, []) };
    case 'TSThisType':
      return { kind: 'keyword', start, end, name: 'this', isLiteral: false };
    default:
      return { kind: 'other', start, end, parts: readChildren(reader, node, []) };
  }
}

/** `any[]` and its like, as against `[string]` or `infer Args`. An interface's type parameter counts as its default. */
export function takesAnything(type: TypeFacts): boolean {
  const fallback = type.kind === 'reference' && type.name.kind === 'name' && type.name.binding?.declaredType?.fallback;
  if (fallback) return takesAnything(fallback);
  const item = type.kind === 'array' ? type.element : type.kind === 'reference' ? type.args.at(0) : type;
  return item?.kind === 'keyword' && ['any', 'unknown', 'never'].includes(item.name);
}

/** The declaration counts as a reference, so that a copy of the type can rename the variable. */
function declareTypeVariable(reader: Reader, node: Ast.BindingIdentifier): Binding {
  const binding = reader.declare(node.name, 'type', node.start);
  binding.declaredType = { kind: 'parameter', parameters: [] };
  reader.refer(node, 'type');
  return binding;
}

function literalTypeName(literal: Ast.TSLiteral): string {
  if (literal.type === 'Literal') return typeof literal.value;
  return literal.type === 'TemplateLiteral' ? 'string' : 'number';
}

function readImportType(reader: Reader, node: Ast.TSImportType): Expr {
  const { start, end } = node;
  const module: Expr = { kind: 'module', start, end, specifier: node.source.value, file: reader.file };
  const qualify = (name: Ast.TSImportTypeQualifier): Expr =>
    name.type === 'Identifier'
      ? { kind: 'member', start, end, object: module, name: name.name }
      : { kind: 'member', start, end, object: qualify(name.left), name: name.right.name };
  return node.qualifier ? qualify(node.qualifier) : module;
}

function readChildren(reader: Reader, node: Ast.Node, parts: TypeFacts[]): TypeFacts[] {
  for (const child of childrenOf(node)) {
    if (child.type.startsWith('TS') && child.type !== 'TSTypeAnnotation') parts.push(readType(reader, child));
    else readChildren(reader, child, parts);
  }
  return parts;
}
