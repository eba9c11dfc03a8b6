import type * as Ast from 'oxc-parser';
import type { Binding, CallExpr, ClassFacts, MemberFacts, Use } from './facts';
import { isFunctionNode, staticKey } from './nodes';
import { createFunction, readDecorators, readFunction } from './read-functions';
import { readAnnotation, readHeritage, readType, readTypeArgs, readTypeParameters } from './read-types';
import { noteHolder } from './read-writes';
import { type Reader, rangeOf } from './reader';

type MemberNode = Ast.MethodDefinition | Ast.PropertyDefinition | Ast.AccessorProperty;

const NO_CALLS: CallExpr[] = [];
const NO_USES: Use[] = [];
const METHOD_KINDS = { constructor: 'constructor', method: 'method', get: 'getter', set: 'setter' } as const;

export function readClass(reader: Reader, node: Ast.Class, binding?: Binding): ClassFacts {
  const { inSignature } = reader;
  reader.inSignature = true;
  const decorators = readDecorators(reader, node.decorators);
  reader.enterScope();
  const facts: ClassFacts = {
    start: Math.min(node.start, decorators[0]?.start ?? Infinity),
    end: node.end,
    file: reader.file,
    name: node.id?.name ?? 'default',
    nameRange: node.id ? rangeOf(node.id) : { start: node.body.start, end: node.body.start + 1 },
    fn: reader.fn,
    isExpression: node.type === 'ClassExpression',
    isAbstract: node.abstract ?? false,
    isAmbient: node.declare ?? false,
    decorators,
    typeParameters: readTypeParameters(reader, node.typeParameters),
    base: node.superClass ? reader.readExpr(node.superClass) : undefined,
    baseTypeArgs: readTypeArgs(reader, node.superTypeArguments),
    implemented: (node.implements ?? []).map((entry) => readHeritage(reader, entry)),
    body: rangeOf(node.body),
    members: [],
    ctor: undefined,
    binding,
  };
  const named = binding ?? (node.id && reader.declare(node.id.name, 'class', node.id.start));
  if (named) named.init = { kind: 'class', start: facts.start, end: facts.end, facts };
  reader.file.classes.push(facts);

  for (const element of node.body.body) {
    if (element.type === 'TSIndexSignature') readType(reader, element);
    else facts.members.push(readMember(reader, element, facts));
  }
  // Copies have no spare room, which adds up over a large project.
  for (const member of facts.members) if (member.uses.length > 1) member.uses = member.uses.slice();
  const constructors = facts.members.filter((member) => member.kind === 'constructor');
  facts.ctor = constructors.find((member) => member.body) ?? constructors[0];
  reader.leaveScope();
  reader.inSignature = inSignature;
  return facts;
}

function memberKind(node: MemberNode): MemberFacts['kind'] {
  if ('kind' in node) return METHOD_KINDS[node.kind];
  return node.type.endsWith('AccessorProperty') ? 'accessor' : 'field';
}

function readMember(reader: Reader, element: MemberNode | Ast.StaticBlock, owner: ClassFacts): MemberFacts {
  const node = element.type === 'StaticBlock' ? undefined : element;
  const field = node && !('kind' in node) ? node : undefined;
  const decorators = readDecorators(reader, node?.decorators);
  if (node?.computed) reader.readExpr(node.key);
  const member: MemberFacts = {
    start: Math.min(element.start, decorators[0]?.start ?? Infinity),
    end: element.end,
    owner,
    kind: node ? memberKind(node) : 'static-block',
    name: (node && staticKey(node.key, node.computed)) ?? '',
    nameRange: rangeOf(node?.key ?? element),
    decorators,
    accessibility: node?.accessibility ?? undefined,
    isReadonly: field?.readonly ?? false,
    isOverride: node?.override ?? false,
    isStatic: node?.static ?? true,
    isAbstract: element.type.startsWith('TSAbstract'),
    isDeclared: field?.declare ?? false,
    isOptional: node?.optional ?? false,
    type: readAnnotation(reader, field?.typeAnnotation),
    initializer: undefined,
    fn: undefined,
    body: undefined,
    superCalls: NO_CALLS,
    uses: NO_USES,
  };
  if (element.type === 'StaticBlock') {
    reader.enterScope();
    inMemberCode(reader, member, () => reader.readBody(element.body));
    reader.leaveScope();
  } else if ('kind' in element) {
    const { body } = element.value;
    const fn = readFunction(reader, element.value, 'now', member);
    member.type =
      member.kind === 'setter' ? fn.parameters[0]?.type : member.kind === 'getter' ? fn.returnType : undefined;
    member.body = body ? { start: body.start, end: body.end, statements: body.body.map(rangeOf) } : undefined;
  } else if (element.value) readFieldValue(reader, element.value, member);
  return member;
}

function readFieldValue(reader: Reader, node: Ast.Expression, member: MemberFacts): void {
  const { start, end } = node;
  if (isFunctionNode(node)) {
    member.initializer = {
      start,
      end,
      value: { kind: 'function', start, end, fn: readFunction(reader, node, 'now', member) },
    };
    return;
  }
  // An object that keeps a reference to itself hands nothing on.
  const role = node.type === 'ThisExpression' ? 'deref' : 'value';
  inMemberCode(reader, member, () => (member.initializer = { start, end, value: reader.readExpr(node, role) }));
  const { value } = member.initializer!;
  const { owner, isStatic, name, nameRange, type } = member;
  const object = { kind: 'this', start: nameRange.start, end: nameRange.end, owner, isStatic, isSuper: false } as const;
  noteHolder(value, { kind: 'member', start: nameRange.start, end: nameRange.end, object, name }, undefined);
  if (type) reader.file.typedValues.push({ type, value });
}

function inMemberCode(reader: Reader, member: MemberFacts, read: () => void): void {
  const { fn, self, timing } = reader;
  reader.fn = createFunction(reader, member, member);
  reader.self = member;
  reader.timing = 'now';
  read();
  reader.fn = fn;
  reader.self = self;
  reader.timing = timing;
}
