// The questions that rules and codemods may ask about a container. Each container answers them in one file.
import type { Version } from '../config/packages';
import type { Evaluator } from '../link/evaluator';
import type { RuntimeType } from '../link/types';
import type { Value } from '../link/values';
import type { ClassFacts } from '../syntax/facts';
import type { Registering } from './registering';
import type { Marking, Request } from './requests';
import type { Argument, ClassShape } from './shapes';

export interface ContainerFamily {
  id: string;
  /** With the versions that are described. */
  label: string;
  /** The first one that a package depends on gives the version. */
  packages: string[];
  /** Companion packages whose decorators are described too. They are not opened. */
  companions?: RegExp;
  /** Where no version can be found. */
  assumed: Version;
  describe(version: Version): Container;
}

/** Where an injection can be written. `function` is a field initialized with `inject()`. */
export type Form =
  'parameter' | 'field' | 'setter' | 'accessor' | 'method' | 'static' | 'method-parameter' | 'function';

export interface DecoratorUse {
  args: Value[];
  values: Evaluator;
}

export interface PointUse extends DecoratorUse {
  form: Form;
  name: string;
  /** What the compiler records for the declared type. Undefined where it records nothing. */
  runtimeType(): RuntimeType | undefined;
  /** Undefined where the class's decorators cannot be read. */
  isManaged(facts: ClassFacts): boolean | undefined;
}

export type PointDecorator = (use: PointUse) => Partial<Request>;
export type ClassDecorator = (use: DecoratorUse) => Marking;

/** Names are dotted paths within any of the container's packages. */
export interface Container {
  id: string;
  label: string;

  classDecorators: Record<string, ClassDecorator>;
  pointDecorators: Record<string, PointDecorator>;
  /** For a name that the tables lack, such as a companion package's `InjectX`. */
  otherPointDecorator?(module: string, path: string): PointDecorator | undefined;
  /** A function that merges decorators into one, and whether the result works on a parameter. */
  composer?: { name: string; onParameters: boolean };
  /** Functions that inject when they initialize a field. */
  injectFunctions?: Record<string, PointDecorator>;
  /** What an injection does in each place. `breaks`: it throws, fails to compile or replaces the member. */
  forms: Record<Exclude<Form, 'function'>, 'works' | 'inert' | 'breaks'>;

  /**
   * What the container passes to a class's constructor. Undefined where it refuses to build the class. `isLenient`
   * assumes the option or release that refuses least.
   */
  argumentsFor(shape: ClassShape, isLenient?: boolean): Argument[] | undefined;
  /** Whether the ancestor `depth` levels up has its members injected into this class. Undefined: cannot be told. */
  inheritsMembers(shape: ClassShape, depth: number): boolean | undefined;
  /**
   * When a base's parameter tokens reach a subclass with a constructor of its own: `per-index` where that parameter has
   * no token, `as-a-whole` where no parameter has one, or `always`.
   */
  baseTokens: 'never' | 'per-index' | 'as-a-whole' | 'always';
  /** Where parameters' tokens do not always reach a subclass that a decorator returns in their class's place. */
  parametersThroughWrappers?: 'never' | 'without-constructor' | 'one-level';
  /** Whose token counts where a subclass injects a member again. */
  redeclaredWinner: 'subclass' | 'base';
  /** The other token is resolved too, and its value dropped. */
  resolvesOverridden?: boolean;
  /** A class that injects no members of its own has its parent's injected a second time. */
  repeatsInheritedMembers?: boolean;
  /**
   * `before-owner` and `after-owner`: members are assigned after construction, and their dependencies are built before
   * or after it. `on-read`: members are lazy getters, which also work in a constructor and after a plain `new`.
   */
  memberTiming: 'before-owner' | 'after-owner' | 'on-read';
  /** The order in which a hierarchy's members are resolved; `at-once` where their order decides nothing. */
  resolvesMembers: 'base-first' | 'subclass-first' | 'at-once';
  /** Whether objects can hold each other through members. */
  memberCycles: boolean;
  /** Provided values for which a member and a parameter end up different. */
  absence: {
    nullSkipsMember?: boolean;
    undefinedTokenMeansType?: boolean;
    undefinedOverwritesDefault?: boolean;
    missingOverwritesDefault?: boolean;
    /** A missing optional dependency arrives as `null`, so that no default applies. */
    missingIsNull?: boolean;
  };
  /** Class decorators that mark code which sets the application up, as against a service. */
  bootstrapDecorators?: string[];
  /** Class decorators with which a plain `new` injects. */
  selfInjectingDecorators?: string[];
  /** An object that is handed over ready-made, or by a factory, gets no members injected. */
  skipsHandMadeObjects?: boolean;
  /** The container option that lets a subclass have fewer dependencies than its base. */
  baseCheckOption?: string;
  /** A list asked for through a lazy token arrives as `[[]]`. */
  breaksLazyLists?: boolean;
  /** A way of naming a class in `spelling.inject` that compiles and fails: `Class` itself, or `() => Class`. */
  wrongClassArgument?: { kind: 'class' | 'function'; effect: 'inert' | 'breaks' };
  /** Without `emitDecoratorMetadata` no parameter is injected, even one with a token. */
  parametersNeedMetadata?: boolean;
  /** A class with a forward reference is built and then copied, and only the copy gets its members. */
  copiesForwardConsumers?: boolean;
  /** A parameter receives a factory provider's function, where a member receives its result. */
  parametersSkipFactories?: boolean;
  /** A singleton's shorter-lived dependency is refused on a member, and accepted on a parameter. */
  parametersSkipScopeCheck?: boolean;

  registering: Registering;

  /** How to reach the container from code, and take something out of it. */
  lookups: {
    /** Classes and interfaces whose instances are containers. */
    types: string[];
    /** Exported objects that are containers, and functions that return one. */
    objects?: string[];
    /** Methods and properties of a container, or of one of `types`, that give another container. */
    leadsTo?: string[];
    methods: RegExp;
    /** Which lookups give what a parameter would. */
    asParameter: {
      methods: RegExp;
      /** Those that give a promise of it. */
      promised?: RegExp;
      /** Options that only widen the search. */
      options?: string[];
      /** A parameter's class is token enough. */
      byType?: boolean;
      /** Every provider is built at start-up, ahead of this hook, whoever asks for it. */
      eagerUntil?: string;
      /** The decorators, methods and calls by which code runs when a provider is first built. */
      hooks?: string[];
    };
    /** Methods whose later arguments go to the constructor. */
    passesArguments?: RegExp;
    /** Those of `leadsTo` that give a container for one request or task. */
    narrows?: string[];
    /** Methods that exist to build a scoped instance on each call. */
    perCall?: RegExp;
    /** Whether `injectFunctions` work in any method, or only in a callback of these functions. */
    injectsIn?: 'methods' | string[];
  };

  spelling: {
    /** Where `inject` is exported. */
    module: string;
    /** The decorator that names a token. */
    inject: string;
    /** Its argument for a class, given the class's name. */
    classArgument(name: string): string;
    /** The decorator for a parameter that the container must leave alone. */
    unmanaged?: string;
    /** The usual class decorator, without `@` and `()`. */
    marker: string;
    /** The class decorator that asks for the ancestors' injections, where that is not automatic. */
    inherit?: { base: string; all: string; membersOnly: string };
    /** Where code can run once the members are injected. */
    startHook?: string;
  };
}
