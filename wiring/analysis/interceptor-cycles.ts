// An HTTP client builds its interceptors for the first request. If a service sends that from its constructor, and an
// interceptor needs the service, the two wait for each other.
import type { Container, Interceptors } from '../containers/description';
import { Graph } from '../graph/graph';
import { tokenIn } from '../graph/needs';
import { Registrations } from '../graph/registrations';
import type { Token } from '../link/tokens';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import type { Range } from '../source/text';
import type { CallExpr, Expr, FileFacts, FunctionFacts, MemberFacts } from '../syntax/facts';
import { callsWithin } from '../syntax/ranges';
import { FUNCTIONS, enclosing, isType, treeOf } from '../syntax/tree';
import { holdersIn } from './writes';

export interface InterceptorCycle extends Range {
  container: Container;
  /** From the interceptor to the service that sends the request. */
  path: string[];
}

/** The methods and functions that start a request, which is otherwise only described. */
const STARTS = /^(subscribe|toPromise|firstValueFrom|lastValueFrom|toSignal)$/;
const MAX_DEPTH = 6;

export class InterceptorCycles {
  private readonly byFile: () => { file: FileFacts; cycle: InterceptorCycle }[];

  constructor(private readonly model: Model) {
    this.byFile = model.project.memo.once(() =>
      model.containersInUse().flatMap((container) => (container.interceptors ? [...this.find(container)] : [])),
    );
  }

  in(file: FileFacts): InterceptorCycle[] {
    return this.byFile().flatMap((each) => (each.file === file ? [each.cycle] : []));
  }

  private *find(container: Container): Iterable<{ file: FileFacts; cycle: InterceptorCycle }> {
    const { model } = this;
    const http = container.interceptors!;
    const files = model.project.allFacts().filter((file) => !model.isTest(file));
    const search = new Search(model, container, http);
    const cycleAt = (file: FileFacts, { start, end }: Range, name: string, token: Token | undefined) => {
      const path = search.pathToSender(token, new Set());
      return path ? [{ file, cycle: { start, end, container, path: [name, ...path] } }] : [];
    };

    const usesClasses = files.some(({ references }) => references.some(({ name }) => http.enablers.includes(name)));
    const classes = [...model.get(Registrations).index().byToken.values()]
      .flatMap((registrations) => (usesClasses && registrations[0].token!.label === http.token ? registrations : []))
      .filter(({ origin }) => !model.isTest(origin))
      .flatMap(({ kind, target, needs }) => (kind === 'alias' ? search.classFor(needs[0]) : target) ?? []);
    for (const wired of new Set(classes)) {
      for (const { point, request } of model.get(Graph).injectionsOf(wired))
        if (point.owner === wired && !request.elsewhere)
          yield* cycleAt(wired.file, point.nameRange, wired.name, request.token);
    }

    const functions = files
      .flatMap(({ calls }) => calls.filter(({ name, args }) => name === http.functions && args.length > 0))
      .flatMap(({ args }) => model.values.items(model.values.value(args[0])))
      .flatMap((value) => (value.kind === 'function' ? [value.fn] : []));
    for (const fn of new Set(functions)) {
      for (const call of sureCalls(fn)) yield* cycleAt(fn.file, call, 'this interceptor', search.injectedBy(call));
    }
  }
}

class Search {
  constructor(
    private readonly model: Model,
    private readonly container: Container,
    private readonly http: Interceptors,
  ) {}

  /** The one class that production code provides for a token. */
  classFor(token: Token | undefined): WiredClass | undefined {
    const { model } = this;
    const all = token ? model.get(Registrations).ofToken(token) : [];
    const classes = all
      .filter(({ origin }) => !model.isTest(origin))
      .map((each) => each.kind === 'class' && each.target);
    // The class may be in a list that was not read.
    if (classes.length === 0) return token?.class && model.classOf(token.class);
    return (new Set(classes).size === 1 && classes[0]) || undefined;
  }

  injectedBy(call: CallExpr): Token | undefined {
    const { model } = this;
    const isInject = call.args.length === 1 && model.decorators.injectFunctionOf(call);
    return isInject ? tokenIn(model, this.container, model.values.value(call.args[0])) : undefined;
  }

  pathToSender(token: Token | undefined, seen: Set<WiredClass>): string[] | undefined {
    const wired = this.classFor(token);
    if (!wired || seen.size === seen.add(wired).size) return undefined;
    if (this.sends(wired, callsOnNew(wired), 0)) return [wired.name];
    for (const { request } of this.model.get(Graph).injectionsOf(wired)) {
      const path = request.elsewhere ? undefined : this.pathToSender(request.token, seen);
      if (path) return [wired.name, ...path];
    }
    return undefined;
  }

  private sends(wired: WiredClass, calls: CallExpr[], depth: number): boolean {
    return calls.some((call) => {
      const { callee, name, args } = call;
      if (STARTS.test(name)) return this.isRequest(wired, callee.kind === 'member' ? callee.object : args[0], 0);
      const called = depth < MAX_DEPTH && this.methodOf(wired, call);
      return called && this.sends(called.wired, sureCalls(called.fn), depth + 1);
    });
  }

  /** `this.http.get(url).pipe(...)`, or a call of a method that returns it. */
  private isRequest(wired: WiredClass, expr: Expr | undefined, depth: number): boolean {
    if (expr?.kind !== 'call' || expr.callee.kind !== 'member' || depth > MAX_DEPTH) return false;
    if (expr.name === 'pipe') {
      const isPutOff = expr.args.some((operator) => operator.kind !== 'call' || operator.name === 'subscribeOn');
      return !isPutOff && this.isRequest(wired, expr.callee.object, depth + 1);
    }
    const token = this.tokenBehind(wired, expr.callee.object);
    if (token?.label === this.http.client && !(token.file && this.model.project.isSource(token.file.path)))
      return this.model.get(Registrations).ofToken(token).length === 0;
    const called = this.methodOf(wired, expr);
    return called?.fn.returns.length === 1 && this.isRequest(called.wired, called.fn.returns[0], depth + 1);
  }

  private methodOf(from: WiredClass, { callee, name }: CallExpr): { wired: WiredClass; fn: FunctionFacts } | undefined {
    if (callee.kind !== 'member') return undefined;
    const wired = callee.object.kind === 'this' ? from : this.classFor(this.tokenBehind(from, callee.object));
    const method = (wired ? this.model.hierarchy.lineage(wired) : [])
      .flatMap(({ facts }) => facts.members)
      .find((member) => member.name === name && member.fn?.hasBody && !member.isStatic);
    return method?.decorators.length === 0 ? { wired: wired!, fn: method.fn! } : undefined;
  }

  /** What `this.http`, a constructor's `http` or `inject(HttpClient)` was asked for by. */
  private tokenBehind(wired: WiredClass, expr: Expr): Token | undefined {
    if (expr.kind === 'call') return this.injectedBy(expr);
    if (expr.kind === 'name') {
      const { binding } = expr;
      if (binding?.init?.kind === 'call' && !binding.assigned) return this.injectedBy(binding.init);
      return wired.parameters?.find(({ parameter }) => parameter!.binding === binding)?.request.token;
    }
    if (expr.kind !== 'member' || expr.object.kind !== 'this') return undefined;
    return this.model.hierarchy
      .lineage(wired)
      .flatMap((owner) => holdersIn(owner, owner.parameters ?? []))
      .find(({ declaration }) => declaration.name === expr.name)?.point.request.token;
  }
}

/** The calls that the class's constructor and initializers are sure to make. */
function callsOnNew({ facts, file }: WiredClass): CallExpr[] {
  const isField = (member: MemberFacts | undefined): boolean =>
    member?.owner === facts && member.kind === 'field' && !member.isStatic;
  const inFields = file.calls.filter(
    (call) =>
      isField(call.fn?.member) &&
      isType(enclosing(treeOf(file).at(call), ...FUNCTIONS, ...GUARDS, 'PropertyDefinition'), 'PropertyDefinition'),
  );
  return [...inFields, ...(facts.ctor?.fn ? sureCalls(facts.ctor.fn) : [])];
}

const GUARDS = ['LogicalExpression', 'ConditionalExpression'] as const;

/** The calls that a function makes at once, in no branch and ahead of any `return` or `await`. */
function sureCalls(fn: FunctionFacts): CallExpr[] {
  const tree = treeOf(fn.file);
  const stops = tree
    .find(fn, 'ReturnStatement', 'AwaitExpression')
    .filter(
      (node) => enclosing(node, ...FUNCTIONS)!.start <= fn.start || enclosing(node, ...FUNCTIONS)!.end === fn.end,
    );
  return callsWithin(fn).filter(
    (call) =>
      call.fn === fn &&
      !(call.branch && call.branch.at >= fn.start) &&
      !stops.some(({ end }) => end <= call.start) &&
      !isType(enclosing(tree.at(call), ...FUNCTIONS, ...GUARDS), ...GUARDS),
  );
}
