// Which container an expression such as `container`, `bind` or `options.bind` registers into.
import type { Container } from '../containers/description';
import type { Marking } from '../containers/requests';
import { siteKey } from '../link/tokens';
import type { Frame, Value } from '../link/values';
import type { Model } from '../model/model';
import type { Binding, CallExpr, Expr, FunctionFacts, TypeFacts } from '../syntax/facts';

/** A container instance or a module, which holds registrations. Equal keys mean the same injector. */
export interface Injector {
  key: string;
  /**
   * `global`: the one container that a package exports, or that decorators fill. `bundle`: registrations that go into
   * whichever container loads them. `given`: a container that code receives from a caller we do not know.
   */
  kind: 'global' | 'container' | 'bundle' | 'module' | 'given' | 'unknown';
  parent?: Injector;
  /** A child container that is made inside a function. */
  isPerCall?: boolean;
  defaultScope?: Marking['scope'];
  /** Undefined: cannot be told. */
  buildsUnregistered?: boolean;
}

export const GLOBAL_INJECTOR: Injector = { key: 'global', kind: 'global' };
export const UNKNOWN_INJECTOR: Injector = { key: '', kind: 'unknown' };

/** A key is `place<caller<caller...`. Code that is read without its callers gives only the start of the key. */
export function mayBeSame({ key: a }: Injector, { key: b }: Injector): boolean {
  return a !== '' && (a === b || a.startsWith(`${b}<`) || b.startsWith(`${a}<`));
}

const MAX_DEPTH = 12;
/** Evaluating every import and local would be slow. One that is passed over only leaves its injector unknown. */
const MAY_BE_CONTAINER = /container|child|injector|ioc|context|^di$|^app$/i;

export class Injectors {
  constructor(
    private readonly model: Model,
    private readonly container: Container,
  ) {}

  /** With `onlyLikely`, gives up on names that do not suggest a container. */
  of(expr: Expr, frame: Frame | undefined, onlyLikely = false, depth = 0): Injector {
    if (depth > MAX_DEPTH) return UNKNOWN_INJECTOR;
    const inner = (next: Expr): Injector => this.of(next, frame, onlyLikely, depth + 1);
    const evaluated = (name: string): Injector =>
      onlyLikely && !MAY_BE_CONTAINER.test(name)
        ? UNKNOWN_INJECTOR
        : this.ofValue(this.model.values.value(expr, frame), depth);
    switch (expr.kind) {
      case 'name': {
        const { binding } = expr;
        if (binding?.kind === 'parameter') return this.ofParameter(binding, frame);
        if (binding?.kind === 'import') return evaluated(expr.name);
        if (binding?.kind !== 'variable' || !binding.init || binding.assigned) return UNKNOWN_INJECTOR;
        return this.of(binding.init, frame, onlyLikely && !MAY_BE_CONTAINER.test(expr.name), depth + 1);
      }
      case 'member': {
        const injector = onlyLikely && expr.object.kind !== 'name' ? UNKNOWN_INJECTOR : evaluated(expr.name);
        if (injector.kind !== 'unknown') return injector;
        if (expr.object.kind === 'this' && expr.object.owner && MAY_BE_CONTAINER.test(expr.name)) {
          const { file, start } = expr.object.owner;
          return { key: `${file.path}@${start}.${expr.name}`, kind: 'given' };
        }
        return Object.hasOwn(this.container.registering.calls ?? {}, expr.name) ? inner(expr.object) : UNKNOWN_INJECTOR;
      }
      case 'object':
        return expr.entries.map(({ value }) => inner(value)).find(({ kind }) => kind !== 'unknown') ?? UNKNOWN_INJECTOR;
      case 'call':
      case 'new':
        // `container.bind.bind(container)`
        if (expr.name === 'bind' && expr.callee.kind === 'member' && expr.callee.object.kind === 'member')
          return expr.callee.object.name === 'bind' ? inner(expr.callee.object) : UNKNOWN_INJECTOR;
        return evaluated(expr.name);
      default:
        return UNKNOWN_INJECTOR;
    }
  }

  /** The container or bundle that a value is. */
  ofValue(value: Value, depth = 0): Injector {
    const { values, decorators } = this.model;
    const { registering, lookups } = this.container;
    if (value.kind === 'external')
      return decorators.containerOf(value) && lookups.objects?.includes(value.path)
        ? GLOBAL_INJECTOR
        : UNKNOWN_INJECTOR;
    if (value.kind !== 'result' || depth > MAX_DEPTH) return UNKNOWN_INJECTOR;
    const { call, callee, frame } = value;
    if (this.isBundle(call)) return bundleAt(call);
    const name = callee.kind === 'external' ? callee.path.slice(callee.path.lastIndexOf('.') + 1) : call.name;
    const isOwn = call.kind === 'call' || (callee.kind === 'external' && decorators.containerOf(callee));
    const key = siteKey(call.file, call.start, frame);
    if (!isOwn || !key || !Object.hasOwn(registering.creators ?? {}, name)) return UNKNOWN_INJECTOR;
    const options = registering.creators![name](this.model, values.args(value));
    const parent =
      call.kind === 'call' && call.callee.kind === 'member'
        ? this.of(call.callee.object, frame, false, depth + 1)
        : options.parent
          ? this.ofValue(options.parent, depth + 1)
          : this.assignedParent(call, frame, depth);
    const inherited = call.kind === 'call' && call.args.length === 0 ? parent : undefined;
    const { defaultScope, buildsUnregistered } = inherited ?? options;
    return {
      key,
      kind: 'container',
      parent,
      isPerCall: parent !== undefined && call.fn !== undefined,
      defaultScope,
      buildsUnregistered,
    };
  }

  /** `child.parent = container` */
  private assignedParent(creation: CallExpr, frame: Frame | undefined, depth: number): Injector | undefined {
    const write = creation.file.writes.find(
      ({ name, object }) => name === 'parent' && object.kind === 'name' && object.binding?.init === creation,
    );
    return write?.value && this.of(write.value.value, frame, false, depth + 1);
  }

  private ofParameter(binding: Binding, frame: Frame | undefined): Injector {
    const fn = binding.fn!;
    let own = frame;
    while (own && own.fn !== fn) own = own.closure;
    if (own?.call) {
      const argument = own.call.args[fn.parameters.findIndex((parameter) => parameter.binding === binding)];
      return argument ? this.of(argument, own.caller) : UNKNOWN_INJECTOR;
    }
    if (fn.passedTo && this.isBundle(fn.passedTo)) return bundleAt(fn.passedTo);
    return this.isGivenContainer(binding) ? givenTo(fn) : UNKNOWN_INJECTOR;
  }

  private isBundle(call: CallExpr): boolean {
    const { bundles } = this.container.registering;
    if (call.kind !== 'new' || !bundles) return false;
    const callee = this.model.symbols.of(call.callee);
    return callee.kind === 'external' && bundles.test(callee.path);
  }

  private isGivenContainer({ name, annotation }: Binding): boolean {
    if (Object.hasOwn(this.container.registering.calls ?? {}, name)) return true;
    return namesContainer(annotation);
  }
}

/** `Container`, `interfaces.Bind`, `Pick<Container, 'bind'>`, `{ bind: Bind }` and the like. */
function namesContainer(type: TypeFacts | undefined): boolean {
  if (type?.kind === 'object') return type.members.some((member) => namesContainer(member.type));
  if (type && 'parts' in type) return type.parts.some(namesContainer);
  if (type?.kind !== 'reference' && type?.kind !== 'query') return false;
  const isNamed = 'name' in type.name && /Container|Bind/.test(type.name.name);
  return isNamed || (type.kind === 'reference' && type.args.some(namesContainer));
}

function bundleAt({ file, start }: CallExpr): Injector {
  return { key: `${file.path}@${start}`, kind: 'bundle' };
}

function givenTo({ file, start }: FunctionFacts): Injector {
  return { key: `${file.path}@${start}()`, kind: 'given' };
}
