// Calls of `inject()` that are sure to run when the container is not building anything.
import { Construction } from '../../wiring/analysis/construction';
import type { Container } from '../../wiring/containers/description';
import type { Model } from '../../wiring/model/model';
import type { CallExpr, FileFacts, FunctionFacts, MemberFacts } from '../../wiring/syntax/facts';
import { namesMember } from '../../wiring/syntax/occurrences';
import { quote } from '../../wiring/syntax/source-text';
import { FUNCTIONS, type Node, enclosing, isType, treeOf } from '../../wiring/syntax/tree';
import { at } from '../rule';
import { pathOf } from '../shared/early-reads';
import type { Fault } from './messages';

type Context = NonNullable<Container['injectionContext']>;

const TIMERS = /^(setTimeout|setInterval|requestAnimationFrame|requestIdleCallback|queueMicrotask)$/;
const LATER_METHODS = /^(then|catch|finally|addEventListener)$/;
const CONDITIONALS = [
  'IfStatement',
  'ConditionalExpression',
  'LogicalExpression',
  'SwitchStatement',
  'TryStatement',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'WhileStatement',
] as const;

export function* contextFaults(model: Model, file: FileFacts): Iterable<Fault> {
  for (const call of file.calls) {
    if (call.kind !== 'call' || call.args.length === 0 || call.args[0].kind === 'array') continue;
    const container = model.decorators.injectFunctionOf(call)?.container;
    const context = container?.injectionContext;
    if (!context) continue;
    const node = treeOf(file).at(call);
    const where = isCaught(node) ? undefined : whereOutside(model, context, call, node);
    if (!where) continue;
    const repair = call.fn?.member?.isStatic === false ? 'Call it in a field initializer' : context.repair;
    yield {
      ...at(call),
      messageId: 'outsideContext',
      data: { container: container.label, call: quote(file, call), where, repair },
    };
  }
}

/** `try { inject(A) } catch {}` is a way to ask whether there is a context. */
function isCaught(node: Node): boolean {
  const attempt = enclosing(node, 'TryStatement', ...FUNCTIONS);
  return isType(attempt, 'TryStatement') && attempt.handler?.body.body.length === 0 && node.end <= attempt.block.end;
}

function whereOutside(model: Model, context: Context, { fn }: CallExpr, node: Node): string | undefined {
  const owner = enclosing(node, ...FUNCTIONS, 'PropertyDefinition', 'AccessorProperty');
  if (!owner) return 'while its file is loaded';
  if (!fn || isType(owner, 'PropertyDefinition', 'AccessorProperty')) return undefined;
  if (followsAwait(fn.file, owner, node)) return 'after an `await`';
  if (fn.passedTo && callsBackLater(fn.passedTo)) return `in a callback of \`${fn.passedTo.name}\``;
  // A subscriber may be called at once, so it is as late as the code that subscribes.
  let outer: FunctionFacts = fn;
  while (outer.parent && outer.passedTo?.name === 'subscribe') outer = outer.parent;
  return outer.member?.fn === outer ? lateMethod(model, context, outer.member) : undefined;
}

function callsBackLater({ callee, name }: CallExpr): boolean {
  const root = callee.kind === 'member' ? callee.object : callee;
  const isGlobal = root.kind === 'name' && !root.binding;
  return (isGlobal && TIMERS.test(name)) || (callee.kind === 'member' && LATER_METHODS.test(name));
}

/** Whether every way to the node passes an `await` of the same function. */
function followsAwait(file: FileFacts, fn: Node, node: Node): boolean {
  return treeOf(file)
    .find({ start: fn.start, end: node.start }, 'AwaitExpression')
    .some((wait) => {
      if (enclosing(wait, ...FUNCTIONS) !== fn) return false;
      for (let each: Node = wait; each.end < node.end; each = each.parent!) {
        const { parent } = each;
        const isTest = 'test' in parent! && parent.test === each;
        if (isType(parent, ...CONDITIONALS) && !isTest) return false;
      }
      return true;
    });
}

/** Any other method may be called by a constructor or a factory, where there is a context. */
function lateMethod(model: Model, context: Context, member: MemberFacts): string | undefined {
  const wired = model.classOf(member.owner);
  if (member.isStatic || member.kind !== 'method' || !wired.marking.managed) return undefined;
  const construction = model.get(Construction);
  const isEarly = model.hierarchy
    .withDescendants(wired)
    .some((each) => construction.traceOf(each).reads.has(member.name));
  if (isEarly) return undefined;
  const isEntry = ({ name, decorators }: MemberFacts): boolean =>
    context.hooks.test(name) ||
    decorators.some(({ value }) => value.kind === 'call' && value.name === context.listener);
  if (isEntry(member)) return `in \`${member.name}\``;
  const entry = wired.facts.members.filter(isEntry).find((each) =>
    construction
      .traceCall(wired, each)
      .reads.get(member.name)
      ?.some((step) => step.certain && pathOf(step).every(({ use }) => use.kind === 'call')),
  );
  if (entry) return `in \`${member.name}\`, which \`${entry.name}\` calls`;
  const isForTemplate =
    wired.marks.some(({ name }) => name === context.view) &&
    !member.owner.members.some(({ uses }) => uses.some(({ name }) => name === member.name || name === '*')) &&
    !model.project.allFacts().some((file) => isCalledIn(file, member));
  return isForTemplate ? `in \`${member.name}\`, which only a template can call` : undefined;
}

function isCalledIn(file: FileFacts, { owner, name }: MemberFacts): boolean {
  return file === owner.file ? file.calls.some((call) => call.name === name) : namesMember(file, name);
}
