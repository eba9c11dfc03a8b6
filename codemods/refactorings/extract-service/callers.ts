// Whether each `new` of the class can be given the new service.
import { ClassUses } from '../../../wiring/analysis/class-uses';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { CallExpr, Expr } from '../../../wiring/syntax/facts';
import { FUNCTIONS, type Node, enclosing, isType, treeOf } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import { isInert } from '../../constructor/effects';
import type { Division } from './division';
import { type Objection, objection } from './objection';
import { pointsOf } from './parts';

export function newCallsOf(model: Model, wired: WiredClass): CallExpr[] {
  return model
    .get(ClassUses)
    .of(wired)
    .flatMap(({ call }) => call ?? []);
}

/** Those of the class's parameters that are among `points`. */
export const indexesOf = ({ owner }: Division, points: InjectionPoint[]): number[] =>
  (owner.parameters ?? []).flatMap((point, index) => (points.includes(point) ? index : []));

/** Written twice, it gives the same object twice. */
export function isRepeatable(arg: Expr): boolean {
  return (
    arg.kind === 'literal' ||
    arg.kind === 'name' ||
    arg.kind === 'this' ||
    (arg.kind === 'member' && isRepeatable(arg.object))
  );
}

/** The statement ahead of which an argument can be put into a constant. */
export function statementOf(call: CallExpr): Node | undefined {
  const statement = enclosing(
    treeOf(call.file).at(call),
    'ExpressionStatement',
    'VariableDeclaration',
    'ReturnStatement',
    'ConditionalExpression',
    'LogicalExpression',
    ...FUNCTIONS,
  );
  return statement && !isType(statement, ...FUNCTIONS) && isType(statement.parent, 'BlockStatement', 'Program')
    ? statement
    : undefined;
}

export function callerObjection(model: Model, division: Division): Objection | undefined {
  const { owner, moving, staying } = division;
  const [moved, kept] = [moving, staying].map((parts) => indexesOf(division, pointsOf(parts)));
  const calls = newCallsOf(model, owner);
  return firstOf(calls, (call) => {
    const { args, file } = call;
    const against = (reason: string): Objection =>
      objection(undefined, `${owner.name} is built with new here, and ${reason}.`, file, call);
    if (args.some(({ kind }) => kind === 'spread') || args.length > (owner.parameters?.length ?? 0))
      return against('its arguments cannot be told apart');
    if (calls.some((other) => other !== call && other.file === file && contains(other, call.start)))
      return against('is itself an argument of such a call');
    // An argument that both halves need goes into a constant, and so is made first.
    const shared = moved.filter((index) => kept.includes(index) && args[index] && !isRepeatable(args[index]));
    if (shared.length > 0 && !statementOf(call))
      return against(`both halves need the one ${owner.parameters![shared[0]].name} that is made here`);
    const isActive = (index: number): boolean => index < args.length && !isInert(model, args[index]);
    const active = [...args.keys()].filter(isActive);
    const order = [...new Set([...shared, ...kept, ...moved])].filter(isActive);
    return order.every((index, at) => index === active[at])
      ? undefined
      : against('its arguments would be made in another order');
  });
}
