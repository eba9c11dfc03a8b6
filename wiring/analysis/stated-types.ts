// The object of a member access as an expression that the model can give a type, as far as annotations state one.
import type { ClassFacts, Expr, FileFacts, TypeFacts } from '../syntax/facts';
import { staticKey } from '../syntax/nodes';
import { type Node, enclosing, isType, keyOf, treeOf, unwrapped } from '../syntax/tree';

/** The class whose instance a `this` is. */
export function classAround(file: FileFacts, self: Node): ClassFacts | undefined {
  const scope = enclosing(self, 'FunctionDeclaration', 'FunctionExpression', 'PropertyDefinition', 'StaticBlock');
  const member = isType(scope, 'FunctionExpression') ? scope.parent : scope;
  if (!isType(member, 'MethodDefinition', 'PropertyDefinition') || member.static) return undefined;
  return file.classes.find(({ body }) => body.start === member.parent!.start);
}

/** `x` in `x.name` and `const { name } = x`, and the argument of `({ name }: Props) => ...`. */
export function holderOf(file: FileFacts, access: Node): Expr | undefined {
  return isType(access, 'MemberExpression') ? exprOf(file, access.object) : boundTo(file, access.parent!);
}

/** `this`, a variable with a stated type, or a chain of members from one of them. */
function exprOf(file: FileFacts, node: Node): Expr | undefined {
  const { start, end } = node;
  if (isType(node, 'ThisExpression'))
    return { start, end, kind: 'this', owner: classAround(file, node), isStatic: false, isSuper: false };
  if (isType(node, 'MemberExpression')) return memberAt(file, node);
  const declared = treeOf(file).variableOf(node)?.identifiers[0] as Node | undefined;
  return declared && boundTo(file, declared);
}

function memberAt(file: FileFacts, access: Node): Expr | undefined {
  const [object, name] = [holderOf(file, access), keyOf(access)];
  return object && name !== undefined
    ? { start: access.start, end: access.end, kind: 'member', object, name }
    : undefined;
}

/** What a declared name or a pattern receives. A cast value may be anything, whatever its variable's type says. */
function boundTo(file: FileFacts, target: Node): Expr | undefined {
  const { parent, start, end } = target;
  const init = isType(parent, 'VariableDeclarator') ? parent.init : undefined;
  if (init && unwrapped(init) !== init) return undefined;
  const annotation = (target as { typeAnnotation?: { typeAnnotation: Node } }).typeAnnotation;
  if (annotation) return { start, end, kind: 'opaque', cast: typeOf(file, annotation.typeAnnotation) };
  if (isType(parent, 'Property')) return memberAt(file, parent);
  // In `const { next } = next`, the value leads back to the pattern.
  const isCircular = (node: Node): boolean => {
    const declared = treeOf(file).variableOf(node)?.identifiers[0] as Node | undefined;
    return declared !== undefined && declared.start >= start;
  };
  return init && !treeOf(file).find(init, 'Identifier').some(isCircular) ? exprOf(file, init) : undefined;
}

/** A type that the module names, or one that is written in place. */
function typeOf(file: FileFacts, node: Node | undefined): TypeFacts | undefined {
  if (!node) return undefined;
  const at = { start: node.start, end: node.end };
  if (isType(node, 'TSTypeLiteral')) {
    const members = node.members.flatMap((member) => {
      if (!isType(member, 'TSPropertySignature')) return [];
      const [name, type] = [
        staticKey(member.key, member.computed),
        typeOf(file, member.typeAnnotation?.typeAnnotation),
      ];
      return name !== undefined && type ? [{ name, type }] : [];
    });
    return { ...at, kind: 'object', members };
  }
  if (!isType(node, 'TSTypeReference') || !isType(node.typeName, 'Identifier')) return undefined;
  const { name } = node.typeName;
  const binding = file.bindings.get(name);
  if (!binding || treeOf(file).variableOf(node.typeName)?.scope.type !== 'module') return undefined;
  return { ...at, kind: 'reference', name: { ...at, kind: 'name', name, binding }, args: [] };
}
