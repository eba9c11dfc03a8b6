// A child container that builds a class may give its parameter another object than its lookup finds.
import { Reach } from '../../../wiring/analysis/reach';
import { tokenIn } from '../../../wiring/graph/needs';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Lookup } from '../../../wiring/model/lookups';
import type { Model } from '../../../wiring/model/model';
import type { CallExpr } from '../../../wiring/syntax/facts';
import { type Node, accessOn, callOf, isType, treeOf, wrapped } from '../../../wiring/syntax/tree';
import { callOnContainer } from './lookup-timing';

/** The call that makes a child container, unless no child is ever asked for anything that leads to a consumer. */
export function childContainer(model: Model, lookup: Lookup, consumers: WiredClass[]): CallExpr | undefined {
  const { container } = lookup;
  const makesChild = ({ name, args }: CallExpr): boolean =>
    container.lookups.narrows?.includes(name) === true && (name !== 'of' || args.length > 0);
  const child = callOnContainer(model, lookup, makesChild);
  if (!child) return undefined;
  const mayBuildConsumer = (each: Lookup): boolean => {
    if (each.container !== container || asksGlobalContainer(model, each)) return false;
    const token = each.hasFixedKey ? tokenIn(model, container, each.key) : undefined;
    const dependency = { point: undefined, request: { by: 'token', token } } as const;
    return (
      !token ||
      consumers.some(({ facts }) => facts === token.class) ||
      model.get(Reach).firstBuiltFor(dependency, (built) => consumers.includes(built)) !== undefined
    );
  };
  return !asksGlobalContainer(model, lookup) ||
    model.project.allFacts().some((file) => model.lookupsIn(file).some(mayBuildConsumer))
    ? child
    : callOnContainer(model, lookup, (call) => makesChild(call) && isHandedOn(call));
}

function asksGlobalContainer({ symbols }: Model, { receiver }: Lookup): boolean {
  return symbols.of(receiver).kind === 'external';
}

/** Anything but `Container.of('a').get(Db)`, or a variable that only has its methods called. */
function isHandedOn(call: CallExpr): boolean {
  const tree = treeOf(call.file);
  const isUsedUp = (node: Node): boolean => {
    const access = accessOn(node);
    const result = access && callOf(access.node);
    // `set` and `register` give the container back.
    return (
      !!result &&
      (/^(get|has|is|resolve)/.test(access.name) ||
        isType(wrapped(result).parent, 'ExpressionStatement') ||
        isUsedUp(result))
    );
  };
  const node = tree.at(call);
  const { parent } = wrapped(node);
  const variable = isType(parent, 'VariableDeclarator') ? tree.variableOf(parent.id) : undefined;
  if (!variable) return !isUsedUp(node);
  return isType(parent!.parent!.parent, 'ExportNamedDeclaration') || !tree.readsOf(variable).every(isUsedUp);
}
