// The shared state that building an object touches. Two builds may swap only where neither changes what the other touches.
import type { InjectionPoint, WiredClass } from '../model/classes';
import { Construction, type Step } from './construction';
import type { Model } from '../model/model';
import { type Range, contains } from '../source/text';
import type { Binding, Expr, FileFacts, FunctionFacts, MemberFacts, Use, WriteFacts } from '../syntax/facts';
import { referencesIn } from '../syntax/ranges';
import { STATEFUL_GLOBALS } from '../syntax/reader';
import { visitsFrom } from './service-calls';

/** A top-level name, a global or package by its name, or an injected object by its token's key. */
type State = Binding | string;

export interface Footprint {
  changes: Set<State>;
  /** What it reads or changes. */
  touches: Set<State>;
}

const PACKAGE = 'package ';

export function clash(a: Footprint, b: Footprint): boolean {
  const disturbs = ({ changes }: Footprint, { touches }: Footprint): boolean =>
    [...changes].some(
      // Packages that load configuration write it to the environment.
      (state) =>
        touches.has(state) || (touches.has('process') && typeof state === 'string' && state.startsWith(PACKAGE)),
    );
  return disturbs(a, b) || disturbs(b, a);
}

/** Whether the code reads state that may differ from one moment to the next. Packages count as constant. */
export function readsChangeable({ touches }: Pick<Footprint, 'touches'>): boolean {
  return [...touches].some((state) =>
    typeof state === 'string'
      ? !state.startsWith(PACKAGE)
      : state.assigned !== undefined || (state.kind !== 'enum' && state.init?.kind !== 'literal'),
  );
}

/** The modules of packages that the code uses. */
export function packagesIn({ touches }: Footprint): string[] {
  return [...touches].flatMap((state) =>
    typeof state === 'string' && state.startsWith(PACKAGE) ? state.slice(PACKAGE.length) : [],
  );
}

/** The name that an effect starts from: `registry` in `this.registry.add()`, `console` in `console.log()`. */
export function actedOn({ use }: Step): string {
  return use.root ?? use.name;
}

/** `process.env`, or anything in it. */
function isInEnvironment(object: Expr, name: string): boolean {
  if (object.kind === 'member') return isInEnvironment(object.object, object.name);
  return object.kind === 'name' && object.name === 'process' && name === 'env';
}

export class Footprints {
  readonly ofClass: (wired: WiredClass) => Footprint;
  /** The same, but for the injected objects that it only reads, which take longer to find. */
  readonly sureOf: (wired: WiredClass) => Footprint;
  readonly ofFactory: (fn: FunctionFacts) => Footprint;
  private readonly environmentWrites: () => WriteFacts[];

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.sureOf = memo.perObject((wired: WiredClass) => this.readClass(wired));
    this.ofClass = memo.perObject((wired: WiredClass) => {
      const { changes, touches } = this.sureOf(wired);
      const isUsed = ({ name, parameter }: InjectionPoint): boolean =>
        parameter!.binding.accessed?.some((each) => each !== '*') ||
        model.get(Construction).traceOf(wired).reads.has(name);
      const parameters = model.hierarchy.lineage(wired).flatMap((each) => each.parameters ?? []);
      const used = parameters.flatMap((point) => (point.request.token && isUsed(point) ? point.request.token.key : []));
      return { changes, touches: new Set([...touches, ...used]) };
    });
    this.environmentWrites = model.project.gather((file) =>
      model.isTest(file) ? [] : file.writes.filter(({ object, name }) => isInEnvironment(object, name)),
    );
    this.ofFactory = memo.perObject((fn: FunctionFacts) => {
      const { file } = fn;
      const touches = this.stateIn(file, fn);
      const targets: Range[] = [
        ...file.calls.flatMap((call) => (call.fn === fn && call.statement && !call.holder ? [call.callee] : [])),
        ...file.writes.filter((write) => write.fn === fn),
      ];
      const variables = [...touches].filter((state) => typeof state !== 'string' && state.assigned);
      return { touches, changes: new Set([...variables, ...targets.flatMap((each) => [...this.stateIn(file, each)])]) };
    });
  }

  /** Whether it touches a variable that is assigned again, or an environment that the project writes to. */
  isRewritten({ touches }: Footprint): boolean {
    return [...touches].some((state) =>
      typeof state === 'string' ? state === 'process' && this.environmentWrites().length > 0 : state.assigned,
    );
  }

  /** The constructors and initializers that build the class, and the methods that they are sure to call. */
  codeOf(wired: WiredClass): MemberFacts[] {
    const { reads } = this.model.get(Construction).sureTraceOf(wired);
    return this.model.hierarchy
      .lineage(wired)
      .flatMap(({ facts, isLibrary }) => (isLibrary ? [] : facts.members))
      .filter(({ kind, name, fn, isStatic }) => !isStatic && (kind === 'constructor' || !fn || reads.has(name)));
  }

  private readClass(wired: WiredClass): Footprint {
    const { effects } = this.model.get(Construction).sureTraceOf(wired);
    const code = this.codeOf(wired);
    const parameters = this.model.hierarchy.lineage(wired).flatMap((each) => each.parameters ?? []);
    const injectedAs = (name: string): string[] =>
      parameters.flatMap((point) => (point.name === name && point.request.token?.key) || []);
    const changes = effects.flatMap((step) => [
      ...injectedAs(actedOn(step)),
      ...this.stateIn(step.member.owner.file, step.use),
    ]);
    const named = code.flatMap(({ owner, body, initializer }) => {
      const range = body ?? initializer;
      return range ? [...this.stateIn(owner.file, range)] : [];
    });
    const setup = code.filter(({ kind, fn }) => kind === 'constructor' || !fn);
    const called = this.ofCalls(
      wired,
      setup.flatMap(({ uses }) => uses),
      parameters,
    );
    const added = code.flatMap((member) => this.changedIn(member.owner.file, member));
    return {
      changes: new Set([...changes, ...called.changes, ...added]),
      touches: new Set([...changes, ...called.touches, ...named]),
    };
  }

  /** What happens in the project's services that some code of the class calls. */
  ofCalls(wired: WiredClass, uses: Use[], parameters: InjectionPoint[]): Footprint {
    const visits = visitsFrom(this.model, wired, uses, parameters);
    const changes = visits.flatMap(({ member, key, changes }) => [
      ...(changes ? [key] : []),
      ...this.changedIn(member.owner.file, member),
    ]);
    const variables = visits.flatMap(({ member }) =>
      [...this.stateIn(member.owner.file, member)].filter((state) => typeof state !== 'string'),
    );
    return { changes: new Set(changes), touches: new Set([...changes, ...variables, ...visits.map(({ key }) => key)]) };
  }

  /** The file's variables and static members that a piece of code assigns or adds to, as `names.push(name)` does. */
  changedIn(file: FileFacts, range: Range): Binding[] {
    const isWithin = ({ start }: Range): boolean => contains(range, start);
    return referencesIn(file, range).flatMap(({ binding, start }) =>
      binding?.topLevel &&
      !binding.imported &&
      (binding.assigned?.some(isWithin) ||
        binding.mutations?.some(isWithin) ||
        file.writes.some((write) => write.start === start))
        ? binding
        : [],
    );
  }

  /** What a piece of code names, and what the project's functions that it names do in turn. */
  stateIn(first: FileFacts, range: Range): Set<State> {
    const found = new Set<State>();
    const pieces = new Map<Range, FileFacts>([[range, first]]);
    for (const [piece, file] of pieces) {
      for (const { binding, inType, name, member, start, end } of referencesIn(file, piece)) {
        if (!inType && !binding && STATEFUL_GLOBALS.has(name)) found.add(name);
        if (inType || !binding?.topLevel) continue;
        if (this.model.symbols.isForeign({ kind: 'name', name, binding, start, end })) {
          found.add(PACKAGE + binding.imported!.from.specifier);
          continue;
        }
        const target = this.model.symbols.ofBinding(binding);
        if (target.kind !== 'binding') continue;
        const { init, kind } = target.binding;
        if (init?.kind === 'function') pieces.set(init.fn, init.fn.file);
        // A class is shared state only through its static members.
        else if (kind !== 'class' || member !== undefined) found.add(target.binding);
      }
    }
    return found;
  }
}
