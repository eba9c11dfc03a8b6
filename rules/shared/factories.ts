// Tells code that provides objects from code that uses them.
import { type Range, sameRange } from '../../wiring/source/text';
import type { CallExpr, ClassFacts, Expr, FileFacts, FunctionFacts } from '../../wiring/syntax/facts';
import { mayMention } from '../../wiring/syntax/source-text';
import { keyOf, treeOf, wrapped } from '../../wiring/syntax/tree';

/** How the containers spell "here is the object" and "here is how to make it". */
const PROVIDING_CALL =
  /^(to(ConstantValue|DynamicValue|ResolvedValue|Factory|Provider)|onActivation|[uU]se(Global)?(Guards|Interceptors|Pipes|Filters)|register(Instance|Object)|instance\w*CachingFactory)$/;
const PROVIDING_KEYS = ['useValue', 'useFactory', 'useAsyncFactory', 'factory'];
const MAKING_METHOD = /^_?(create|doCreate|make|build|new)(?![a-z])|[fF]actory$|^value$/;
const MAKING_CLASS = /Factory(Impl)?$/;

/** Whether an expression is the one given, or one of its alternatives. */
export function mayBe(expr: Expr | undefined, wanted: Expr): boolean {
  if (expr?.kind === 'choice') return expr.options.some((option) => mayBe(option, wanted));
  if (expr?.kind === 'name')
    return expr.binding?.init === wanted || (expr.binding?.assigned?.includes(wanted) ?? false);
  return expr === wanted;
}

export function isReturned(call: CallExpr): boolean {
  return call.fn?.returns.some((expr) => mayBe(expr, call)) ?? false;
}

/** Whether the value is handed to a container as a provider's object or factory. */
export function isProvided(file: FileFacts, value: Range): boolean {
  const holder = PROVIDING_KEYS.some((key) => mayMention(file, key)) && wrapped(treeOf(file).at(value)).parent;
  if (holder && PROVIDING_KEYS.includes(keyOf(holder) ?? '')) return true;
  return file.calls.some((call) => PROVIDING_CALL.test(call.name) && call.args.some((arg) => sameRange(arg, value)));
}

/** Whether code stands in a function that a container calls to get an object. */
export function inProviderCallback(fn: FunctionFacts | undefined): boolean {
  return fn !== undefined && (isProvided(fn.file, fn) || inProviderCallback(fn.parent));
}

export function isFactory({ name, implemented }: ClassFacts): boolean {
  return (
    MAKING_CLASS.test(name) ||
    implemented.some((type) => type.kind === 'reference' && 'name' in type.name && MAKING_CLASS.test(type.name.name))
  );
}

/** `this.users = new UserRepository(manager)` in a `RepositoryFactory`, for others to read. */
export function isKeptByFactory({ fn, holder }: CallExpr): boolean {
  const owner = fn?.member?.owner;
  const field = holder?.kind === 'member' ? owner?.members.find(({ name }) => name === holder.name) : undefined;
  return field !== undefined && (field.accessibility ?? 'public') === 'public' && MAKING_CLASS.test(owner!.name);
}

/** Whether the call makes what a factory's method is there to hand out. */
export function isFactoryProduct(call: CallExpr): boolean {
  const member = call.fn?.member;
  if (!member?.fn || member.kind === 'constructor') return false;
  return isReturned(call) && (MAKING_METHOD.test(member.name) || isFactory(member.owner));
}
