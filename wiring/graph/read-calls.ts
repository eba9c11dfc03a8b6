// Registrations made by calls, such as `bind(A).to(B)`, followed through the functions that a container is handed to.
import type { Container } from '../containers/description';
import type { CallEffect, CallUse } from '../containers/registering';
import type { Token } from '../link/tokens';
import { type Frame, type FunctionValue, UNKNOWN, isFromPackage, optionsOf } from '../link/values';
import { containerBehind } from '../model/lookups';
import type { Model } from '../model/model';
import type { CallExpr, Expr, FileFacts, FunctionFacts } from '../syntax/facts';
import { callsWithin } from '../syntax/ranges';
import { mayMention } from '../syntax/source-text';
import { GLOBAL_INJECTOR, type Injector, Injectors } from './injectors';
import { tokenIn } from './needs';
import { type Registration, register } from './registration';
import { type Site, chainAfter, conditionsOf } from './sites';

export interface Removal extends Site {
  /** Undefined where it is computed. `any` is for a call that may take away whatever any file registered. */
  token: Token | 'any' | undefined;
}

export interface CallReading {
  registrations: Registration[];
  /** Bundles added to a container. One that cannot be told has an unknown injector. */
  loads: (Site & { bundle: Injector })[];
  removals: Removal[];
  /** The functions that were read with their arguments known. */
  followed: FunctionFacts[];
}

const MAX_HELPER_DEPTH = 8;
const MAX_HELPER_CALLS = 5000;
const MAY_HOLD_CONTAINER = new Set<Expr['kind']>(['name', 'member', 'object', 'call']);
/** Opening every function that is called would be slow. A token that is handed to any other function counts as unknown. */
const MAY_WRAP = /^(register|(re)?bind[A-Z]|provide)/;

export class CallReader {
  readonly reading: CallReading = { registrations: [], loads: [], removals: [], followed: [] };
  private readonly injectors: Injectors;
  private readonly vocabulary: NonNullable<Container['registering']['calls']>;

  constructor(
    private readonly model: Model,
    private readonly container: Container,
    private readonly file: FileFacts,
  ) {
    this.injectors = new Injectors(model, container);
    this.vocabulary = container.registering.calls ?? {};
    if (container.registering.calls)
      this.readCalls(file.calls, undefined, [], mayMention(file, 'ontainer') || mayMention(file, 'bind'));
  }

  /** `path` holds the calls of helpers that led here, outermost first. */
  private readCalls(calls: CallExpr[], frame: Frame | undefined, path: CallExpr[], mayHandOn: boolean): void {
    const { forgets } = this.container.registering;
    for (const call of calls) {
      if (forgets?.has(call.name) && this.useOf(call, frame, undefined).isOnContainer())
        this.reading.removals.push({ ...this.siteOf(call, frame, path), token: 'any' });
      if (call.args.length === 0) continue;
      const isInVocabulary = Object.hasOwn(this.vocabulary, call.name);
      if ((isInVocabulary && this.readCall(call, frame, path)) || call.kind !== 'call') continue;
      const mayBeWrapper = MAY_WRAP.test(call.name);
      if ((mayHandOn && this.handsOnContainer(call, frame)) || (mayBeWrapper && this.wrapsContainer(call, frame)))
        this.follow(call, frame, path);
    }
  }

  private handsOnContainer({ args }: CallExpr, frame: Frame | undefined): boolean {
    return args.some(
      (arg) => MAY_HOLD_CONTAINER.has(arg.kind) && this.injectors.of(arg, frame, true).kind !== 'unknown',
    );
  }

  /** Whether a call goes to a function that registers its first argument with a container that it has at hand. */
  private wrapsContainer(call: CallExpr, frame: Frame | undefined): boolean {
    const callee = this.calleeOf(call, frame);
    const first = callee?.fn.parameters[0]?.binding;
    const holdsIt = (expr: Expr | undefined): boolean =>
      expr?.kind === 'object'
        ? expr.entries.some(({ value }) => holdsIt(value))
        : expr?.kind === 'name' && expr.binding === first;
    return (
      first !== undefined &&
      callsWithin(callee!.fn).some(({ name, args: [token] }) => Object.hasOwn(this.vocabulary, name) && holdsIt(token))
    );
  }

  private calleeOf(call: CallExpr, frame: Frame | undefined): FunctionValue | undefined {
    const { values, types, project } = this.model;
    const { callee, name } = call;
    const value = values.value(callee, frame);
    const method =
      value.kind === 'unknown' && callee.kind === 'member'
        ? types.memberOf(types.instanceOf(callee.object), name)
        : undefined;
    // The signatures of an overloaded method come before its body.
    const body =
      method && 'owner' in method
        ? method.owner.members.findLast((each) => each.name === name && !each.isStatic)?.fn
        : undefined;
    const found: FunctionValue | undefined =
      value.kind === 'function' ? value : body && { kind: 'function', fn: body, frame: undefined };
    return found && project.isSource(found.fn.file.path) ? found : undefined;
  }

  private follow(call: CallExpr, frame: Frame | undefined, path: CallExpr[]): void {
    if (path.length >= MAX_HELPER_DEPTH || path.includes(call) || this.reading.followed.length > MAX_HELPER_CALLS)
      return;
    const { values } = this.model;
    for (const each of this.iterations(call, frame)) {
      const callee = this.calleeOf(call, each);
      if (!callee) {
        // A package that is given the container may put anything of its own into it.
        if (isFromPackage(values.value(call.callee, each)))
          this.record({ loads: [UNKNOWN] }, this.siteOf(call, each, path));
        continue;
      }
      this.reading.followed.push(callee.fn);
      this.readCalls(callsWithin(callee.fn), values.enter(callee, call, each), [...path, call], true);
    }
  }

  /** In the callback of `list.forEach`, a call runs once for each item. */
  private iterations({ fn }: CallExpr, frame: Frame | undefined): (Frame | undefined)[] {
    const loop = fn?.passedTo;
    if (!fn || loop?.callee.kind !== 'member' || (loop.name !== 'forEach' && loop.name !== 'map')) return [frame];
    const { values } = this.model;
    const list = values.value(loop.callee.object, frame);
    if (list.kind !== 'array') return [frame];
    const callback: FunctionValue = { kind: 'function', fn, frame };
    return values.items(list).map((item) => values.frameFor(callback, [item]));
  }

  private readCall(call: CallExpr, frame: Frame | undefined, path: CallExpr[]): boolean {
    let isRecognised = false;
    for (const each of this.iterations(call, frame)) {
      const effect = this.vocabulary[call.name](this.useOf(call, each, path.at(-1)));
      if (effect) this.record(effect, this.siteOf(call, each, path));
      isRecognised ||= effect !== undefined;
    }
    return isRecognised;
  }

  private record({ provides = [], loads = [], removes }: CallEffect, site: Site): void {
    const { model, reading } = this;
    for (const provision of provides) reading.registrations.push(...register(model, provision, site));
    if (removes) reading.removals.push({ ...site, token: tokenIn(model, this.container, removes) });
    for (const loaded of loads) {
      const options = optionsOf(loaded);
      const conditions = options.length > 1 ? 'unknown' : site.conditions;
      for (const option of options) reading.loads.push({ ...site, conditions, bundle: this.injectors.ofValue(option) });
    }
  }

  private siteOf(call: CallExpr, frame: Frame | undefined, path: CallExpr[]): Site {
    const { callee } = call;
    const receiver = callee.kind === 'member' ? callee.object : callee;
    const isExported = callee.kind === 'name' && callee.binding?.kind === 'import';
    return {
      container: this.container,
      file: call.file,
      start: call.start,
      end: (chainAfter(call).at(-1) ?? call).end,
      injector: isExported ? GLOBAL_INJECTOR : this.injectors.of(receiver, frame),
      conditions: conditionsOf(call, frame),
      root: (path[0] ?? call).fn,
      origin: this.file,
    };
  }

  private useOf(call: CallExpr, frame: Frame | undefined, caller: CallExpr | undefined): CallUse {
    const { model, container } = this;
    const { values, symbols, decorators } = model;
    const chain = chainAfter(call);
    const last = chain.at(-1) ?? call;
    return {
      values,
      call,
      chain: chain.map((each) => ({ name: each.name, args: () => values.args({ call: each, frame }) })),
      isKept:
        isResultKept(last) && !(last.fn?.returns.includes(last) && (caller ? !isResultKept(caller) : last.fn.passedTo)),
      args: () => values.args({ call, frame }),
      result: () => values.value(call, frame),
      exported: () => {
        const callee = symbols.of(call.callee);
        return callee.kind === 'external' && decorators.containerOf(callee)?.id === container.id
          ? callee.path
          : undefined;
      },
      isOnContainer: () => {
        let receiver = call.callee.kind === 'member' ? call.callee.object : call.callee;
        // Registering methods often return their container, to be chained.
        while (
          receiver.kind === 'call' &&
          Object.hasOwn(this.vocabulary, receiver.name) &&
          receiver.callee.kind === 'member'
        )
          receiver = receiver.callee.object;
        const { kind } = this.injectors.of(receiver, frame, true);
        if (kind !== 'unknown' && kind !== 'given') return true;
        return containerBehind(model, receiver)?.id === container.id;
      },
    };
  }
}

function isResultKept({ holder, statement }: CallExpr): boolean {
  return holder !== undefined || statement === undefined;
}
