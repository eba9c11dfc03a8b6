// Which of the reads that construction may perform are beyond doubt.
import { type Step, isConditional } from '../../wiring/analysis/construction';
import type { Model } from '../../wiring/model/model';
import { contains } from '../../wiring/source/text';
import type { CallExpr, Expr } from '../../wiring/syntax/facts';
import { type Node, isType, treeOf, wrapped } from '../../wiring/syntax/tree';

const TESTING_OPERATORS = ['!', 'typeof', '==', '!=', '===', '!=='];

/** The step, then the one that set it off, back to a constructor or initializer. */
export function pathOf(step: Step): Step[] {
  const path: Step[] = [];
  for (let each: Step | undefined = step; each; each = each.via) path.push(each);
  return path;
}

/**
 * A read that is written in a constructor or initializer is early whenever it runs. A method also runs later, so it
 * may well guard against the early call: there the read counts only if nothing can prevent it.
 */
export function isSureRead(model: Model, step: Step): boolean {
  if (!step.certain) return false;
  const path = pathOf(step);
  const inMethods = path.slice(0, -1);
  // A list may still be empty, and a subclass may keep its base from making the call.
  if (inMethods.some((each) => isConditional(each) || callbacksAround(each).some(({ kind }) => kind === 'call')))
    return false;
  if (path.at(-1)!.use.conditional && step.member.owner !== step.phase.facts) return false;
  return (
    !(step.via && isTested(treeOf(step.member.owner.file).at(step.use))) &&
    path.every((each) => callbacksAround(each).every((call) => callsBackAtOnce(model, call)))
  );
}

/** `if (this.a)`, `!this.a`, `this.a ?? b`, `this.a?.b` and the like. */
export function isTested(read: Node): boolean {
  const node = wrapped(read);
  const parent = node.parent!;
  if (isType(parent, 'UnaryExpression', 'BinaryExpression')) return TESTING_OPERATORS.includes(parent.operator);
  if (isType(parent, 'MemberExpression', 'CallExpression')) return parent.optional;
  return parent.type === 'LogicalExpression' || ('test' in parent && parent.test === node);
}

function callbacksAround({ use, member }: Step): CallExpr[] {
  return member.owner.file.calls.filter(
    (call) =>
      call.fn?.member === member && call.args.some((arg) => arg.kind === 'function' && contains(arg, use.start)),
  );
}

/** `map` and `filter` are also the names of operators on streams, which call back later. */
function callsBackAtOnce(model: Model, { kind, callee }: CallExpr): boolean {
  return kind === 'new' || (callee.kind === 'member' && isArray(model, callee.object));
}

function isArray(model: Model, expr: Expr): boolean {
  if (expr.kind === 'name' && !expr.binding) return expr.name === 'Array';
  if (expr.kind === 'call' && expr.callee.kind === 'member') {
    const { object } = expr.callee;
    if (object.kind === 'name' && !object.binding && object.name === 'Object') return true;
    if (/^(map|filter|slice|concat|from)$/.test(expr.name)) return isArray(model, object);
  }
  const declared = model.types.declarationOf(expr);
  return declared?.type?.kind === 'array' || model.values.value(declared?.value ?? expr).kind === 'array';
}
