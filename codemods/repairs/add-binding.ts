// A container does not bind a service: it gains the binding, beside one that has to do with it.
import { Graph, type Injection } from '../../wiring/graph/graph';
import { implementationsOf } from '../../wiring/graph/interfaces';
import { type Registration, Registrations } from '../../wiring/graph/registrations';
import { classOf, soleType } from '../../wiring/link/types';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import type { Range } from '../../wiring/source/text';
import type { CallExpr } from '../../wiring/syntax/facts';
import { quote } from '../../wiring/syntax/source-text';
import { enclosing, isType, treeOf } from '../../wiring/syntax/tree';
import type { Draft } from '../print/draft';
import { codeOf } from '../print/portable';
import { statementAfter, statementBefore } from '../print/statements';
import { textOf } from '../print/trivia';
import { classCode, mayBeLate, spellIn } from '../print/foreign-names';
import type { Unresolved } from './problem';
import { type ConsumerInjection, injectionsOf, isUnregisteredService } from './unregistered';

interface Placement {
  /** The binding that the new one stands beside. */
  neighbour: Registration;
  /** The bindings whose form and scope it takes. Where they differ, there is a choice. */
  examples: Registration[];
}

export function addBinding(draft: Draft, problem: Unresolved): string | undefined {
  const { model } = draft;
  const { container, token } = problem;
  const { binding } = container.spelling;
  if (!binding || model.get(Graph).resolver.offered(problem, token).length > 0) return undefined;
  const injections = injectionsOf(model, token);
  if (injections.some(({ request }) => request.name || request.tags?.length || request.many)) return undefined;
  const service = token.class ? model.classOf(token.class) : implementationFor(model, injections);
  if (!service) return undefined;
  // A class that is bound to itself gets an alias, since a second binding would build a second instance.
  const own = token.class ? undefined : soleSelfBinding(model, service);
  if (!own && !isUnregisteredService(model, service)) return undefined;
  const placement = own ? { neighbour: own, examples: [own] } : placementOf(model, problem, injections);
  if (!placement) return undefined;

  const { neighbour, examples } = placement;
  const call = bindingCall(neighbour);
  const statement = call && ownStatement(call);
  if (!statement || neighbour.conditions.length > 0) return undefined;
  const { file } = call;
  if (!call.fn && mayBeLate(model, service.facts, call)) return undefined;

  const { tokenExpr, owner } = injections.at(0)?.point ?? { owner: service };
  const isPlain = tokenExpr && ['name', 'member', 'literal'].includes(tokenExpr.kind);
  const name = spellIn(draft, file, classCode(service.facts));
  const key = token.class ? name : spellIn(draft, file, isPlain ? codeOf(owner.file, tokenExpr) : undefined);
  if (name === undefined || key === undefined) return undefined;
  const written = examples.map((example) => {
    const like = bindingCall(example);
    if (!like) return undefined;
    const callee = textOf(like.file, like.callee);
    return own ? binding.toAlias(callee, key, name) : binding.toClass(callee, key, name, like, service.marking);
  });
  const [text] = written;
  if (text === undefined || new Set(written).size > 1) return undefined;
  const editor = draft.editorOf(file);
  editor.add((neighbour.kind === 'alias' ? statementBefore : statementAfter)(file, editor.style, statement, text));
  return `Bind ${token.class ? name : `${quote(owner.file, tokenExpr!)} to ${name}`}`;
}

function placementOf(model: Model, problem: Unresolved, injections: ConsumerInjection[]): Placement | undefined {
  const { container, injector, token } = problem;
  const graph = model.get(Graph);
  const bindings = [...model.get(Registrations).index().byToken.values()]
    .flat()
    .filter((each) => each.container.id === container.id && !each.isDeclared && !model.isTest(each.origin));
  const classes = bindings.filter(({ kind }) => kind === 'class');
  const aliases = bindings.filter(({ kind }) => kind === 'alias');
  const leadsTo = (alias: Registration, key: string | undefined): boolean => alias.needs.at(0)?.key === key;
  const ownAliases = aliases.filter((each) => leadsTo(each, token.key));

  // `bind(Contribution).toService(Toolbar)`: it goes above that, like the other classes that have an alias.
  if (ownAliases.length > 0) {
    const [neighbour] = ownAliases.toSorted((a, b) => a.start - b.start);
    const beside = classes.filter((each) => each.injector.key === neighbour.injector.key && bindingCall(each));
    const aliased = beside.filter((each) =>
      aliases.some((alias) => !alias.replaces && leadsTo(alias, each.token?.key)),
    );
    // After `rebind(Window).toService(OwnWindow)`, it needs the scope of a binding that we may not see.
    const isUsual = injections.length > 0 || ownAliases.some(({ replaces }) => !replaces);
    const examples = (aliased.length > 0 ? aliased : beside).filter(({ replaces }) => !replaces);
    return isUsual && areInOneInjector(ownAliases) ? { neighbour, examples } : undefined;
  }
  // Where start-up code asks, as in `container.get(Shop)`, or no call binds the consumer, it follows the other classes.
  const consumers = injections.flatMap(({ consumer }) => graph.buildersOf(consumer)).filter((each) => !each.isDeclared);
  const examples =
    consumers.length > 0
      ? consumers
      : classes.filter((each) => injector.kind === 'global' || each.injector.key === injector.key);
  return examples.length > 0 && areInOneInjector(examples) ? { neighbour: examples[0], examples } : undefined;
}

function areInOneInjector(registrations: Registration[]): boolean {
  return new Set(registrations.map(({ injector }) => injector.key)).size === 1;
}

function soleSelfBinding(model: Model, service: WiredClass): Registration | undefined {
  const [first, ...others] = model.get(Graph).buildersOf(service);
  return first?.token?.class === service.facts && others.length === 0 && !first.when ? first : undefined;
}

/** For `@inject(TYPES.Mailer) mailer: Mailer`: that class, or the interface's only implementation. */
function implementationFor(model: Model, injections: Injection[]): WiredClass | undefined {
  const classes = injections.flatMap(({ point }) => {
    const type = soleType(point.type);
    const facts = type?.kind === 'reference' ? classOf(model.symbols.of(type.name)) : undefined;
    if (facts) return model.classOf(facts);
    const declared = model.symbols.ofType(type);
    return declared ? implementationsOf(model, declared).filter(({ file }) => !model.isTest(file)) : [];
  });
  return new Set(classes).size === 1 ? classes[0] : undefined;
}

/** Not in a helper or a loop that binds whatever it is given. */
function bindingCall({ file, start, container, kind }: Registration): CallExpr | undefined {
  const { calls } = container.spelling.binding!;
  // The form of an alias is not copied, so it may be a `rebind`.
  const call = file.calls.find((each) => each.start === start && (kind === 'alias' || calls.test(each.name)));
  const [token] = call?.args ?? [];
  return token?.kind === 'name' && !token.binding?.topLevel ? undefined : call;
}

function ownStatement(call: CallExpr): Range | undefined {
  const statement = enclosing(treeOf(call.file).at(call), 'ExpressionStatement');
  return statement?.start === call.start && isType(statement.parent, 'Program', 'BlockStatement')
    ? statement
    : undefined;
}
