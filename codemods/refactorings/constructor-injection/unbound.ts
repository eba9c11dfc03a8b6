// Whether a method that works without `this` today may be called without one, as in `items.map(prices.format)`.
import { type Value, optionsOf } from '../../../wiring/link/values';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { FileFacts, MemberFacts } from '../../../wiring/syntax/facts';
import { accessAt, occurrencesOf, shapeOf } from '../../../wiring/syntax/occurrences';
import { hasWord } from '../../../wiring/syntax/source-text';
import { type Node, enclosing, isType, treeOf, unwrapped, wrapped } from '../../../wiring/syntax/tree';

const SETS_THIS = new Set(['bind', 'call', 'apply']);

/** Follows each mention of the method's name, and accepts only those that are known to be harmless. */
export function mayRunUnbound(model: Model, { kind, name, uses, decorators, owner }: MemberFacts): boolean {
  const needsThis = uses.some((use) => use.kind !== 'effect' && !use.conditional && use.timing === 'now');
  if (kind !== 'method' || needsThis) return false;
  const own = decorators.filter(({ value }) => !model.symbols.isForeignDecorator(value));
  if (own.some(({ value }) => mayDetach(model, model.values.value(value)))) return true;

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
function mayDetach(model: Model, decorator: Value): boolean {
  return optionsOf(decorator).some((value) => {
    // A library's function, such as `applyDecorators`, may join several.
    if (value.kind === 'result') return model.values.args(value).some((arg) => mayDetach(model, arg));
    if (value.kind !== 'function') return value.kind === 'unknown';
    return !value.fn.file.calls.some(
      ({ name, args, start }) => contains(value.fn, start) && SETS_THIS.has(name) && args[0]?.kind === 'this',
    );
  });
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
      if (user.object !== value || !isType(user.property, 'Identifier') || !SETS_THIS.has(user.property.name))
        return true;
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
