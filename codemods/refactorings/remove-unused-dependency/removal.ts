// All that goes with one unused dependency: the parameters that only forward it, and the arguments that fill it.
import { type ClassUse, ClassUses } from '../../../wiring/analysis/class-uses';
import { type Unread, unreadAt } from '../../../wiring/analysis/unread-dependencies';
import { Graph } from '../../../wiring/graph/graph';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { CallExpr, Expr } from '../../../wiring/syntax/facts';
import {
  type Scope,
  constructorBlocker,
  explicitArgumentsBlocker,
  outsideBlocker,
} from '../../constructor/class-checks';
import { isInert } from '../../constructor/effects';
import { UnreadFiles } from '../../constructor/unread';
import { type Obstacle, doubt, obstacle } from '../../verdicts/obstacle';
import { publisherOf } from '../constructor-injection/advice';
import { effectObstacles } from './effects';

export interface Removal {
  /** The dependency, then the subclasses' parameters that only pass it to `super`. */
  declarations: Unread[];
  args: { call: CallExpr; index: number }[];
  obstacles: Obstacle[];
}

export function removalOf(scope: Scope, unread: Unread): Removal {
  const { model } = scope;
  const removal: Removal = { declarations: [unread], args: [], obstacles: [] };
  const note = (...found: (Obstacle | undefined)[]): number =>
    removal.obstacles.push(...found.filter((each) => each !== undefined));

  function dropArgument(call: CallExpr, index: number): void {
    const { args, file } = call;
    if (args.slice(0, index + 1).some(({ kind }) => kind === 'spread'))
      note(obstacle('A call fills it from spread arguments.', file, call));
    else if (index < args.length) {
      removal.args.push({ call, index });
      note(outsideBlocker(scope, 'A call that passes it', file, call));
      if (!isDroppable(model, args[index]))
        note(doubt('Making the argument that is passed for it may have side effects.', file, args[index]));
    }
  }

  /** `wired` has the constructor, or inherits it. */
  function dropFromCallers(wired: WiredClass, index: number): void {
    note(...callerObstacles(model, wired));
    for (const { call } of model.get(ClassUses).of(wired)) if (call) dropArgument(call, index);
    for (const child of model.hierarchy.childrenOf(wired)) {
      if (!child.facts.ctor) dropFromCallers(child, index);
      for (const call of child.facts.ctor?.superCalls ?? []) {
        dropArgument(call, index);
        const arg = call.args.at(index);
        const point = child.parameters!.find(
          ({ parameter }) => arg?.kind === 'name' && arg.binding === parameter!.binding,
        );
        const forwarded = point && unreadAt(model, point, arg);
        if (forwarded) removal.declarations.push(forwarded);
      }
    }
  }

  for (const { point } of removal.declarations) {
    const { owner, parameter, member, form, name } = point;
    const fallback = form === 'function' ? undefined : (parameter ?? member).initializer;
    if (fallback && !isInert(model, fallback.value))
      note(obstacle('Its default may have side effects.', owner.file, fallback));
    note(model.get(UnreadFiles).mention(owner, name), ...effectObstacles(model, point));
    if (!parameter) continue;
    note(constructorBlocker(scope, owner));
    dropFromCallers(owner, owner.parameters!.indexOf(point));
  }
  return removal;
}

/** `this.clock` is as harmless to leave out as a name. */
function isDroppable(model: Model, arg: Expr): boolean {
  return arg.kind === 'member' ? arg.object.kind === 'this' || isDroppable(model, arg.object) : isInert(model, arg);
}

/** What may rely on the positions of a class's parameters, and cannot be edited. */
function callerObstacles(model: Model, wired: WiredClass): (Obstacle | undefined)[] {
  const { name, file, facts, marking } = wired;
  const graph = model.get(Graph);
  const container = graph.containerOf(wired);
  const listing = graph.listingArgumentsOf(wired);
  const publisher = publisherOf(model, wired);
  const atUse = (use: ClassUse): Obstacle =>
    use.kind === 'escapes' || use.kind === 'lost'
      ? doubt(`${name} goes where it cannot be followed, so code may pass it arguments.`, use.file, use)
      : obstacle(`${name} is used where its constructor cannot change with it.`, use.file, use);
  return [
    ...model
      .get(ClassUses)
      .of(wired)
      .filter(({ kind }) => kind !== 'new')
      .map(atUse),
    model.get(UnreadFiles).scriptUse(wired),
    model.get(UnreadFiles).mention(wired),
    container && explicitArgumentsBlocker(model, wired, container),
    listing && obstacle(`A provider lists the arguments of ${name} by position.`, listing.file, listing),
    marking.replacesTypes || marking.factory
      ? obstacle(`A decorator decides the arguments of ${name}.`, file, facts)
      : undefined,
    facts.fn && facts.isExpression ? obstacle('A function makes the class, as a mixin does.', file, facts) : undefined,
    publisher
      ? doubt(`${name} can be imported from ${publisher}, so code elsewhere may pass it arguments.`)
      : undefined,
  ];
}
