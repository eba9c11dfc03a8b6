import type * as Ast from 'oxc-parser';
import type { Range } from '../source/text';
import type { Binding, DecoratorFacts, Expr, FunctionFacts, MemberFacts, ParameterFacts, Timing } from './facts';
import { opaque, staticKey } from './nodes';
import { readAnnotation, readTypeParameters } from './read-types';
import type { Reader } from './reader';

const NO_DECORATORS: DecoratorFacts[] = [];
const NO_PARAMETERS: ParameterFacts[] = [];
const NO_RETURNS: Expr[] = [];
const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const LATENESS: Record<Timing, number> = { now: 0, maybe: 1, later: 2 };

export function readDecorators(reader: Reader, nodes: Ast.Decorator[] | undefined): DecoratorFacts[] {
  if (!nodes?.length) return NO_DECORATORS;
  return nodes.map(({ start, end, expression }) => ({ start, end, value: reader.readExpr(expression) }));
}

export function createFunction(reader: Reader, { start, end }: Range, member: MemberFacts | undefined): FunctionFacts {
  return {
    start,
    end,
    file: reader.file,
    parent: reader.fn,
    member,
    parameters: NO_PARAMETERS,
    returns: NO_RETURNS,
    returnType: undefined,
    isGenerator: false,
    isArrow: false,
    hasBody: true,
    usesArguments: false,
    passedTo: undefined,
  };
}

/** `timing` says when the body runs. With `member`, the function is that member's own code. */
export function readFunction(
  reader: Reader,
  node: Ast.Function | Ast.ArrowFunctionExpression,
  timing: Timing,
  member?: MemberFacts,
): FunctionFacts {
  const { fn: outerFn, self, timing: outerTiming, inSignature, inTry } = reader;
  const fn = createFunction(reader, node, member ?? outerFn?.member);
  fn.isGenerator = node.generator;
  fn.isArrow = node.type === 'ArrowFunctionExpression';
  fn.hasBody = node.body !== null;
  reader.fn = fn;
  if (member) {
    member.fn = fn;
    reader.self = member;
    reader.timing = 'now';
    reader.inTry = false;
  } else {
    if (node.type !== 'ArrowFunctionExpression') reader.self = undefined;
    if (LATENESS[timing] > LATENESS[outerTiming]) reader.timing = timing;
  }
  reader.enterScope();
  if (member) reader.inSignature = member.kind !== 'method' && member.kind !== 'getter';
  readTypeParameters(reader, node.typeParameters);
  if (node.params.length > 0) fn.parameters = node.params.map((param) => readParameter(reader, param));
  fn.returnType = readAnnotation(reader, node.returnType);
  if (member && member.kind !== 'field') reader.inSignature = false;
  if (node.body?.type === 'BlockStatement') reader.readBody(node.body.body);
  else if (node.body) noteReturn(reader, reader.readExpr(node.body));
  reader.leaveScope();
  reader.fn = outerFn;
  reader.self = self;
  reader.timing = outerTiming;
  reader.inSignature = inSignature;
  reader.inTry = inTry;
  return fn;
}

export function noteReturn(reader: Reader, value: Expr): void {
  // `push` would reserve room for sixteen more, in each of a great many functions.
  if (reader.fn?.returns.length) reader.fn.returns.push(value);
  else if (reader.fn) reader.fn.returns = [value];
  if (reader.fn?.returnType) reader.file.typedValues.push({ type: reader.fn.returnType, value });
}

/** The parser lets an optional parameter's name begin at its decorators. */
function startAfter(text: string, decorator: Range | undefined, start: number): number {
  if (!decorator || start >= decorator.end) return start;
  TRIVIA.lastIndex = decorator.end;
  return decorator.end + TRIVIA.exec(text)![0].length;
}

function readParameter(reader: Reader, node: Ast.ParamPattern): ParameterFacts {
  const property = node.type === 'TSParameterProperty' ? node : undefined;
  const inner = node.type === 'TSParameterProperty' ? node.parameter : node;
  const target =
    inner.type === 'AssignmentPattern' ? inner.left : inner.type === 'RestElement' ? inner.argument : inner;
  const annotated = (inner.type === 'AssignmentPattern' ? inner.left : inner) as Ast.BindingIdentifier;
  const decorators = readDecorators(reader, node.decorators?.length ? node.decorators : inner.decorators);
  const type = readAnnotation(reader, annotated.typeAnnotation);
  const initializer = inner.type === 'AssignmentPattern' ? reader.readInitializer(inner.right) : undefined;

  const name = target.type === 'Identifier' ? target.name : '';
  const nameStart = startAfter(reader.file.text, decorators.at(-1), target.start);
  const binding = name
    ? reader.declare(name, 'parameter', target.start)
    : reader.createBinding('', 'parameter', target.start);
  binding.annotation = type;
  binding.init = initializer?.value;
  if (property || !name) binding.accessed = ['*'];
  if (!name) readPattern(reader, target, { kind: 'name', start: target.start, end: target.end, name, binding });
  if (type && initializer) reader.file.typedValues.push({ type, value: initializer.value });
  return {
    start: Math.min(node.start, decorators[0]?.start ?? Infinity),
    end: node.end,
    name,
    nameRange: { start: nameStart, end: name ? nameStart + name.length : target.end },
    binding,
    decorators,
    type,
    initializer,
    isOptional: Boolean(annotated.optional),
    isRest: inner.type === 'RestElement',
    isProperty: property !== undefined,
    accessibility: property?.accessibility ?? undefined,
    isReadonly: property?.readonly ?? false,
    isOverride: property?.override ?? false,
  };
}

/** Calls `visit` for each name that a pattern declares. */
export function forEachDeclared(node: Ast.Node | null, visit: (name: Ast.BindingIdentifier) => void): void {
  if (node?.type === 'Identifier') visit(node as Ast.BindingIdentifier);
  else if (node?.type === 'AssignmentPattern') forEachDeclared(node.left, visit);
  else if (node?.type === 'RestElement') forEachDeclared(node.argument, visit);
  else if (node?.type === 'Property') forEachDeclared(node.value, visit);
  else if (node?.type === 'ObjectPattern') for (const part of node.properties) forEachDeclared(part, visit);
  else if (node?.type === 'ArrayPattern') for (const part of node.elements) forEachDeclared(part, visit);
}

/** Gives each name of a pattern its part of `source`. Returns the binding where the pattern is a plain name. */
export function readPattern(reader: Reader, node: Ast.Node, source: Expr | undefined): Binding | undefined {
  const { start, end } = node;
  const object = source ?? opaque(node);
  switch (node.type) {
    case 'Identifier': {
      const binding = reader.declare(node.name, 'variable', start);
      // A `var` may be declared again, also over a parameter.
      if (!binding.init && binding.kind !== 'parameter') binding.init = source;
      else if (source) (binding.assigned ??= []).push(source);
      return binding;
    }
    case 'AssignmentPattern':
      readPattern(reader, node.left, { kind: 'choice', start, end, options: [object, reader.readExpr(node.right)] });
      break;
    case 'RestElement':
      if (object.kind === 'this') reader.use('read', '*', node);
      readPattern(reader, node.argument, opaque(node));
      break;
    case 'ObjectPattern':
      for (const property of node.properties) {
        if (property.type === 'RestElement') {
          readPattern(reader, property, object);
          continue;
        }
        const name = staticKey(property.key, property.computed);
        if (name === undefined) reader.readExpr(property.key);
        if (object.kind === 'this') reader.use('read', name ?? '*', property);
        readPattern(
          reader,
          property.value,
          name === undefined ? opaque(property) : { kind: 'member', start, end, object, name },
        );
      }
      break;
    case 'ArrayPattern':
      node.elements.forEach((element, index) => {
        if (element) readPattern(reader, element, { kind: 'member', start, end, object, name: String(index) });
      });
      break;
  }
  return undefined;
}
