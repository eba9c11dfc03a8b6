// Where code gets hold of a class: by its name, from a decorator, or from an instance.
import { type Value, isFromPackage, literalOf, optionsOf } from '../../link/values';
import type { WiredClass } from '../../model/classes';
import type { Model } from '../../model/model';
import type { CallExpr, ClassFacts, DecoratorFacts, Expr, FileFacts, TypeFacts } from '../../syntax/facts';
import { decoratorsAround } from '../../syntax/ranges';
import { type NodeOf, treeOf } from '../../syntax/tree';
import { functionsBehind, methodOf } from '../callees';
import { classNamedBy, instanceBehind } from '../receivers';
import type { Calls } from './calls';
import type { ConstructorTypes } from './constructor-types';
import { ANY, INSTANCE, type Path, type Step, binds, ends, gives } from './steps';

/** An expression that may give this class without naming it. */
interface Source {
  name: string;
  facts: ClassFacts;
  file: FileFacts;
  at: Expr;
  path: Path;
  /** `this.constructor` may be any subclass. */
  includesSubclasses: boolean;
}

export class Sources {
  private readonly unnamed: (name: string) => Source[];
  private readonly callsNamed: (name: string) => CallExpr[];

  constructor(private readonly model: Model) {
    const { project } = model;
    this.callsNamed = project.indexByName(({ calls }) => calls.filter(({ args }) => args.length > 0));
    this.unnamed = project.indexByName((file) => [...this.fromInstances(file), ...this.fromMetadata(file)]);
  }

  of(wired: WiredClass, calls: Calls, types: ConstructorTypes): Step[] {
    const { facts, file } = wired;
    const chain = this.model.hierarchy.lineage(wired);
    const unnamed = chain.flatMap((each) =>
      this.unnamed(each.name).filter(
        (source) => source.facts === each.facts && (each === wired || source.includesSubclasses),
      ),
    );
    // `static create<T>(this: new () => T)`
    const receivers = chain.flatMap((each) =>
      each.facts.members.flatMap(({ isStatic, fn }) => {
        const self = isStatic ? fn?.parameters.find(({ name }) => name === 'this') : undefined;
        return self ? types.check([self.type], [], each.file, self) : [];
      }),
    );
    return [
      ...this.declared(facts),
      ...unnamed.flatMap((source) => gives(source.file, source.at, source.path)),
      ...receivers,
      ...decoratorsOf(facts).flatMap(([{ value }, path]) =>
        this.model.symbols.isForeignDecorator(value)
          ? []
          : this.decorated(this.model.values.value(value), path, calls, file, value),
      ),
    ];
  }

  /** The class's own name, or the class itself where it is an expression. */
  private declared({ file, binding, nameRange, body, isExpression }: ClassFacts): Step[] {
    if (binding?.topLevel) return [{ kind: 'variable', origin: binding, path: [] }];
    if (binding) return binds(file, nameRange, []);
    // A class expression is a value, and may also call itself by a name of its own.
    const node = treeOf(file).at(body).parent as NodeOf<'ClassExpression'>;
    return [...gives(file, node, []), ...(isExpression && node.id ? binds(file, node.id, []) : [])];
  }

  /** A decorator is called with the class, or with its prototype. */
  private decorated(decorator: Value, path: Path, calls: Calls, file: FileFacts, at: Expr): Step[] {
    return optionsOf(decorator).flatMap((value): Step[] => {
      if (value.kind === 'function') return calls.passed(value.fn, 0, path, file, at);
      // A package's own decorator is harmless, but it may join some of the project's: `applyDecorators(Listed)`.
      if (value.kind === 'result' && isFromPackage(value)) {
        const joined = this.model.values
          .args(value)
          .filter((each) => each.kind === 'function' && each.fn.parameters.length > 0);
        return joined.flatMap((each) => this.decorated(each, path, calls, file, at));
      }
      // Unknown code that is given only the prototype is treated as code that is given an instance.
      return value.kind === 'literal' || isFromPackage(value) || path.length > 0 ? [] : ends('escapes', file, at);
    });
  }

  /** `this.constructor`, a static `this`, or `value.constructor` in a function that is given an instance. */
  private fromInstances(file: FileFacts): Source[] {
    return file.unnamedClasses.flatMap((at) =>
      this.classesOf(at.kind === 'member' ? at.object : at).map((facts) => ({
        name: facts.name,
        facts,
        file,
        at,
        path: [],
        includesSubclasses: true,
      })),
    );
  }

  /** The classes that an expression may be an instance of. An untyped parameter is asked of its function's callers. */
  private classesOf(expr: Expr, seen = new Set<object>()): ClassFacts[] {
    if (expr.kind === 'this') return expr.owner ? [expr.owner] : [];
    if (expr.kind === 'call' && expr.name === 'getPrototypeOf' && expr.args[0])
      return this.classesOf(expr.args[0], seen);
    const instance = instanceBehind(this.model, { ...expr, cast: undefined });
    if (instance?.kind === 'class') return [instance.facts];
    const binding = expr.kind === 'name' ? expr.binding : undefined;
    if (!binding || seen.has(binding)) return [];
    seen.add(binding);
    const { fn, init } = binding;
    if (binding.kind !== 'parameter' || !fn) return init ? this.classesOf(init, seen) : [];
    const index = fn.parameters.findIndex((parameter) => parameter.binding === binding);
    const holder = [...fn.file.bindings.values()].find((each) => each.init?.kind === 'function' && each.init.fn === fn);
    const name = (methodOf(fn) ?? holder)?.name;
    return (name ? this.callsNamed(name) : [])
      .filter((call) => call.args[index] && functionsBehind(this.model, call)?.includes(fn))
      .flatMap(({ args }) => this.classesOf(args[index], seen));
  }

  /** A decorator of the project's own may ask for the types that the compiler records where it stands. */
  private fromMetadata({ classes }: FileFacts): Source[] {
    const { symbols, values } = this.model;
    const readsOf = (key: string): CallExpr[] =>
      ['getMetadata', 'getOwnMetadata']
        .flatMap(this.callsNamed)
        .filter(({ args }) => literalOf(values.value(args[0])) === key);
    const isOwn = ({ value }: DecoratorFacts): boolean => !symbols.isForeignDecorator(value);
    const recorded = (key: string, types: (TypeFacts | undefined)[], path: Path): Source[] =>
      readsOf(key).flatMap((at) =>
        types.flatMap((type) => {
          const facts = type?.kind === 'reference' ? classNamedBy(this.model, type.name) : undefined;
          return facts ? [{ name: facts.name, facts, file: at.file, at, path, includesSubclasses: false }] : [];
        }),
      );
    return classes
      .flatMap(({ members }) => members.filter((member) => decoratorsAround(member).some(isOwn)))
      .flatMap(({ type, fn }) => {
        const parameterTypes = (fn?.parameters ?? []).map((each) => each.type);
        return [...recorded('design:type', [type], []), ...recorded('design:paramtypes', parameterTypes, [ANY])];
      });
  }
}

/** Each with what it is given: the class, or for an instance member its prototype. */
function decoratorsOf({ decorators, members }: ClassFacts): [DecoratorFacts, Path][] {
  return [
    ...decorators.map((each): [DecoratorFacts, Path] => [each, []]),
    ...members.flatMap(({ kind, isStatic, decorators: own, fn }) =>
      [...own, ...(fn?.parameters ?? []).flatMap((each) => each.decorators)].map((each): [DecoratorFacts, Path] => [
        each,
        isStatic || kind === 'constructor' ? [] : INSTANCE,
      ]),
    ),
  ];
}
