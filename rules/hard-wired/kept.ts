// What a class stores in its own fields.
import type { CallExpr, ClassFacts, Expr, MemberFacts, WriteFacts } from '../../wiring/syntax/facts';
import { callAt } from '../../wiring/syntax/ranges';
import { mayMention } from '../../wiring/syntax/source-text';
import { isType, treeOf, unwrapped } from '../../wiring/syntax/tree';

export interface Kept {
  value: Expr;
  field: string;
  /** The member whose code stores it. */
  member: MemberFacts;
}

const MAX_DEPTH = 4;

/** Leaves out the default of something that is handed in, since a test can replace that. */
export function keptIn(facts: ClassFacts): Kept[] {
  const kept: Kept[] = [];
  const keep = (stored: Expr | undefined, field: string, member: MemberFacts): void => {
    for (const value of sourcesOf(stored, facts, 0))
      if (!kept.some((each) => each.value === value)) kept.push({ value, field, member });
  };
  for (const member of facts.members)
    if (!member.isStatic && member.decorators.length === 0) keep(member.initializer?.value, member.name, member);
  for (const write of facts.file.writes) {
    const { object, fn, name } = write;
    if (object.kind === 'this' && object.owner === facts && !object.isStatic && fn?.member)
      keep(write.value?.value ?? lazyValue(write), name, fn.member);
  }
  return kept;
}

/** Looks through alternatives, local variables and the class's own `this.connect()`. */
function sourcesOf(expr: Expr | undefined, facts: ClassFacts, depth: number): Expr[] {
  if (!expr || depth > MAX_DEPTH) return [];
  const behind = (exprs: (Expr | undefined)[]): Expr[] => exprs.flatMap((each) => sourcesOf(each, facts, depth + 1));
  if (expr.kind === 'choice') return isHandedIn(expr.options[0]) ? [] : behind(expr.options);
  if (expr.kind === 'name' && expr.binding?.fn && expr.binding.kind === 'variable')
    return behind([expr.binding.init, ...(expr.binding.assigned ?? [])]);
  // `new Twitter(keys).readWrite`, `new MongoClient(url).db()`
  const access = expr.kind === 'call' ? expr.callee : expr;
  if (access.kind === 'member' && access.object.kind === 'new') return [access.object];
  if (expr.kind !== 'call' || expr.callee.kind !== 'member' || expr.callee.object.kind !== 'this') return [expr];
  // A subclass can replace what a method that is not private makes.
  const maker = facts.members.find(({ name, body }) => name === expr.name && body);
  return maker?.accessibility === 'private' ? behind(maker.fn!.returns) : [expr];
}

function isHandedIn(expr: Expr): boolean {
  return expr.kind === 'member' ? isHandedIn(expr.object) : expr.kind === 'name' && expr.binding?.kind === 'parameter';
}

/** The call in `this.client ??= new Client()`. */
function lazyValue(write: WriteFacts): CallExpr | undefined {
  const { file } = write;
  if (!mayMention(file, '??=') && !mayMention(file, '||=')) return undefined;
  const { parent } = treeOf(file).at(write);
  return isType(parent, 'AssignmentExpression') ? callAt(file, unwrapped(parent.right)) : undefined;
}

/** The calls of the form `this.field.a()` and `this.field.a.b()`. */
export function callsOn(facts: ClassFacts, field: string): CallExpr[] {
  const isOnField = (expr: Expr): boolean =>
    expr.kind === 'member' &&
    (expr.object.kind === 'this' ? expr.object.owner === facts && expr.name === field : isOnField(expr.object));
  return facts.file.calls.filter(({ callee }) => callee.kind === 'member' && isOnField(callee.object));
}
