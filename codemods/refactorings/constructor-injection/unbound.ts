// Whether a method that works without `this` today may be called without one, as in `items.map(prices.format)`.
import { partsOfDecorator } from '../../../wiring/analysis/own-decorators';
import { SETS_THIS } from '../../../wiring/analysis/standard-library';
import type { Value } from '../../../wiring/link/values';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { FileFacts, MemberFacts } from '../../../wiring/syntax/facts';
import { accessAt, occurrencesOf, shapeOf } from '../../../wiring/syntax/occurrences';
import { callsWithin } from '../../../wiring/syntax/ranges';
import { hasWord } from '../../../wiring/syntax/source-text';
import { type Node, enclosing, isType, keyOf, treeOf, unwrapped, wrapped } from '../../../wiring/syntax/tree';

/** Follows each mention of the method's name, and accepts only those that are known to be harmless. */
export function mayRunUnbound(model: Model, { kind, name, uses, decorators, owner }: MemberFacts): boolean {
  const needsThis = uses.some((use) => use.kind !== 'effect' && !use.conditional && use.timing === 'now');
  if (kind !== 'method' || needsThis) return false;
  if (decorators.flatMap((each) => partsOfDecorator(model, each)).some(mayDetach)) return true;

  const family = model.hierarchy.sharingMembers(owner);
  const isOfOtherClass = (file: FileFacts, access: Node): boolean =>
    isType(access, 'MemberExpression') &&
    isType(access.object, 'ThisExpression') &&
    !family.some((facts) => facts.file === file && contains(facts, access.start));
  const files = model.project.allFacts();
  // A table of routes may name a handler. A test's title, a spy and `'run' in job` detach nothing.
  const mayBePicked = (file: FileFacts, node: Node): boolean =>
    isType(node, 'Literal', 'TemplateLiteral') &&
    !model.isTest(file) &&
    !isType(node.parent, 'BinaryExpression', 'SwitchCase') &&
    !enclosing(node, 'Decorator', 'TSLiteralType', 'ImportDeclaration') &&
    (hasWord(file, owner.name) || files.some((each) => hasWord(each, owner.name) && picksByKey(each)));
  return files.some((file) =>
    occurrencesOf(file, name).some((node) => {
      const access = accessAt(node);
      return access ? !isHarmless(access) && !isOfOtherClass(file, access) : mayBePicked(file, node);
    }),
  );
}

/** A decorator of the project's own may hand its method to anyone, unless it is a wrapper that passes `this` on. */
function mayDetach(decorator: Value): boolean {
  if (decorator.kind !== 'function') return decorator.kind === 'unknown';
  return !callsWithin(decorator.fn).some(({ name, args }) => SETS_THIS.has(name) && args[0]?.kind === 'this');
}

/** As in `const handler = controller[action]`. */
function picksByKey(file: FileFacts): boolean {
  const tree = treeOf(file);
  return tree
    .find(tree.program, 'MemberExpression')
    .some((node) => node.computed && !isType(node.property, 'Literal') && !isHarmless(node));
}

/** Whether the member is called on its object, replaced or only looked at. */
function isHarmless(access: Node): boolean {
  if (!isType(access, 'MemberExpression')) return false;
  const value = wrapped(access);
  const user = value.parent!;
  switch (user.type) {
    case 'CallExpression':
      return user.callee === value;
    case 'MemberExpression': {
      if (user.object !== value || !SETS_THIS.has(keyOf(user) ?? '')) return true;
      const call = wrapped(user).parent;
      const self = isType(call, 'CallExpression') && call.arguments[0] && unwrapped(call.arguments[0]);
      return self ? isType(self, 'ThisExpression') || shapeOf(self) === shapeOf(unwrapped(access.object)) : false;
    }
    case 'AssignmentExpression':
      return user.left === value;
    case 'LogicalExpression':
      return (user.operator === '&&' && user.left === value) || isType(user.parent, 'IfStatement');
    case 'ConditionalExpression':
      return user.test === value;
    default:
      return isType(
        user,
        'IfStatement',
        'UnaryExpression',
        'BinaryExpression',
        'TemplateLiteral',
        'TaggedTemplateExpression',
      );
  }
}
