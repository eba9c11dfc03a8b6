// A container does not bind a service: it gains the binding, after that of a class which needs it.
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
import { statementAfter } from '../print/statements';
import { textOf } from '../print/trivia';
import { classCode, mayBeLate, spellIn } from './code';
import type { Unresolved } from './problem';
import { injectionsOf, isUnregisteredService } from './unregistered';

export function addBinding(draft: Draft, problem: Unresolved): string | undefined {
  const { model } = draft;
  const { container, token } = problem;
  const { binding } = container.spelling;
  const graph = model.get(Graph);
  if (!binding || graph.resolver.offered(problem, token).length > 0) return undefined;
  const injections = injectionsOf(model, token);
  if (injections.some(({ request }) => request.name || request.tags?.length || request.many)) return undefined;
  const service = token.class ? model.classOf(token.class) : implementationFor(model, injections);
  if (!service || !isUnregisteredService(model, service)) return undefined;

  // Consumers in several containers, or with several scopes, leave a choice.
  const consumers =
    injections.length > 0
      ? injections.flatMap(({ consumer }) => graph.buildersOf(consumer))
      : classesIn(model, problem);
  const calls = consumers.map((each) => bindingCall(each, binding.call));
  const scopes = new Set(calls.map((call) => call && scopeCall(call, binding.scopes)));
  const [call] = calls;
  if (!call || scopes.size > 1 || new Set(consumers.map(({ injector }) => injector.key)).size > 1) return undefined;
  const { file } = call;
  const statement = ownStatement(call);
  if (!statement || consumers[0].conditions.length > 0) return undefined;
  if (!call.fn && mayBeLate(model, service.facts, call)) return undefined;

  const { tokenExpr, owner } = injections.at(0)?.point ?? { owner: service };
  const isPlain = tokenExpr && ['name', 'member', 'literal'].includes(tokenExpr.kind);
  const name = spellIn(draft, file, classCode(service.facts));
  const key = token.class ? name : spellIn(draft, file, isPlain ? codeOf(owner.file, tokenExpr) : undefined);
  if (name === undefined || key === undefined) return undefined;
  const target = token.class ? `${binding.toSelf}()` : `${binding.toClass}(${name})`;
  const scope = service.marking.scope ? '' : [...scopes][0];
  const text = `${textOf(file, call.callee)}(${key}).${target}${scope}`;
  const editor = draft.editorOf(file);
  editor.add(statementAfter(file, editor.style, statement, text));
  return `Bind ${token.class ? name : `${quote(owner.file, tokenExpr!)} to ${name}`}`;
}

/** What only start-up code asks for, as in `container.get(Shop)`, follows the container's other classes. */
function classesIn(model: Model, { injector }: Unresolved): Registration[] {
  return [...model.get(Registrations).index().byClass.values()]
    .flat()
    .filter((each) => each.kind === 'class' && each.injector.key === injector.key && !model.isTest(each.origin));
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
function bindingCall({ file, start }: Registration, name: string): CallExpr | undefined {
  const call = file.calls.find((each) => each.start === start && each.name === name);
  const [token] = call?.args ?? [];
  return token?.kind === 'name' && !token.binding?.topLevel ? undefined : call;
}

function scopeCall({ next, name }: CallExpr, scopes: RegExp): string {
  return scopes.test(name) ? `.${name}()` : next ? scopeCall(next, scopes) : '';
}

function ownStatement(call: CallExpr): Range | undefined {
  const statement = enclosing(treeOf(call.file).at(call), 'ExpressionStatement');
  return statement?.start === call.start && isType(statement.parent, 'Program', 'BlockStatement')
    ? statement
    : undefined;
}
