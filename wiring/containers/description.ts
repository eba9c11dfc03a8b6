// The questions that rules and codemods may ask about a container. Each container answers them in one file.
import type { Version } from '../config/packages';
import type { Evaluator } from '../link/evaluator';
import type { RuntimeType } from '../link/types';
import type { Value } from '../link/values';
import type { CallExpr, ClassFacts } from '../syntax/facts';
import type { MarkedClass, Reading, Registering } from './registering';
import type { Marking, Request } from './requests';
import type { Argument, ClassShape } from './shapes';

export interface ContainerFamily {
  id: string;
  /** Its name with the supported versions, such as `NestJS 7-12`. */
  label: string;
  /** The first one that a package depends on gives the version. */
  packages: string[];
  /** Companion packages whose decorators are described too. They are not opened. */
  companions?: RegExp;
  /** The oldest and the newest major version that is described. Before 1.0 the minor counts as that. */
  described: [oldest: Version, newest: Version];
  /** The version to assume where the project states none. */
  assumed: Version;
  describe(version: Version): Container;
}

/** Where an injection can be written. `function` is a field initialized with `inject()`. */
export type Form =
  'parameter' | 'field' | 'setter' | 'accessor' | 'method' | 'static' | 'method-parameter' | 'function';

export type Situation =
  | 'missing' // Nothing provides a token that may be missing: a member's default is overwritten with `undefined`.
  | 'undefined' // The provider gives `undefined`: a member's default is overwritten.
  | 'null' // The provider gives `null`: a member is not assigned.
  | 'factory' // A factory provides it: a parameter gets the function, not its result.
  | 'request-scoped' // A singleton asks for a request-scoped provider: only a member is refused.
  | 'undefined-token' // An import cycle leaves the token undefined: a member falls back to its type.
  | 'forward-reference' // The class has one, so it is built and then copied: only the copy gets members.
  | 'empty-subclass' // A subclass injects no members: its parent's are injected twice.
  | 'no-token' // The decorator names no token: a member goes by its type, and a parameter fails.
  | 'missing-per-request' // Nothing provides an optional token of a scoped class: a parameter ahead of others fails.
  | 'strict-types' // TypeScript 5 checks decorators strictly: their declared types do not fit a constructor's parameter.
  | 'no-recorded-type' // No type is recorded for a decorator that goes by it: a member goes by its name, and a parameter fails.
  | 'no-metadata'; // `emitDecoratorMetadata` is off: no parameter is injected, even with a token.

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

export interface Exports {
  module: string;
  names: string[];
}

/** What is set going once, on the objects that exist at start-up. */
export interface StartUpWork {
  hooks: string[];
  /** A provider's hooks run after those of its dependencies, and not in the order of its module's list. */
  hooksFollowDependencies: boolean;
  /** Decorators of methods that are scheduled. */
  methods: Exports;
  /** Functions that give a base class whose constructor registers the object. */
  base: Exports;
  /** The class decorator for handlers that are bound to one object. */
  gateway: string | undefined;
}

/** The injectors below the root: those of classes with one of `decorators`, and of objects with one of `routeKeys`. */
export interface LocalInjectors {
  decorators: string[];
  routeKeys: string[];
  lists: string[];
  isInRoot(reading: Reading, wired: MarkedClass): boolean;
}

/** The names by which an HTTP client is given its interceptors. */
export interface Interceptors {
  client: string;
  /** The token of those that are classes. They count only where one of `enablers` is used. */
  token: string;
  enablers: string[];
  /** The call that lists those that are functions. */
  functions: string;
}

/** One version of a container. Decorators and functions go by their dotted export path, such as `inject.getter`. */
export interface Container {
  id: string;
  label: string;
  /** Set where the project's version is not described, and the nearest one stands in for it. */
  standsIn?: {
    version: Version;
    isOlder: boolean;
    /** The next nearest. A move must be safe there too. */
    neighbours: Container[];
  };

  classDecorators: Record<string, ClassDecorator>;
  pointDecorators: Record<string, PointDecorator>;
  /** For a name that the tables lack, such as a companion package's `InjectX`. */
  otherPointDecorator?(module: string, path: string): PointDecorator | undefined;
  /** A function that merges decorators into one, and whether the result works on a parameter. */
  composer?: { name: string; onParameters: boolean };
  /** The function that opens a decorator such as `@fluentProvide(A).inSingletonScope().done()`. Its steps follow its argument. */
  fluent?: string;
  /** Functions that inject when they initialize a field. */
  injectFunctions?: Record<string, PointDecorator>;
  /** Set where those functions throw unless the container is building something. */
  injectionContext?: {
    /** The methods that the framework calls later, and the decorator that makes one. */
    hooks: RegExp;
    listener: string;
    /** The decorator of a class whose methods a template calls. */
    view: string;
    /** For a call that is in no class. No full stop ends it. */
    repair: string;
  };
  /** What an injection does in each place. `breaks`: it throws, fails to compile or replaces the member. */
  forms: Record<Exclude<Form, 'function'>, 'works' | 'inert' | 'breaks'>;

  /**
   * What the container passes to a class's constructor. Undefined where it refuses to build the class. `isLenient`
   * assumes the most permissive option or release.
   */
  argumentsFor(shape: ClassShape, isLenient?: boolean): Argument[] | undefined;
  /** Packages' base classes, as `package:name`, with the indexes that they make optional in a subclass's constructor. */
  optionalInBases?: Record<string, number[]>;
  /** It refuses a class whose `length` counts parameters of which nothing is recorded, as an automock's does. */
  checksLength?: boolean;
  /** A test library that builds classes from the container's metadata, and reads that in a way of its own. */
  testBed?: { label: string; packages: RegExp; argumentsFor(shape: ClassShape): Argument[] };
  /** Whether the members of the ancestor `depth` levels up are injected, if that can be told. Absent: they always are. */
  inheritsMembers?(shape: ClassShape, depth: number): boolean | undefined;
  /**
   * When a base's parameter tokens reach a subclass with a constructor of its own: `per-index` where that parameter has
   * no token, `as-a-whole` where no parameter has one, or `always`.
   */
  baseTokens: 'never' | 'per-index' | 'as-a-whole' | 'always';
  /** When parameters' tokens reach the subclass in `(Target) => class extends Target {}`, a decorator. Absent: always. */
  parametersThroughWrappers?: 'never' | 'without-constructor' | 'one-level';
  /** Where a subclass injects a member again, its token alone is resolved, unless this says otherwise. */
  redeclared?: 'base-wins' | 'resolves-both';
  /**
   * `before-owner` and `after-owner`: members are assigned after construction, and their dependencies are built before
   * or after it. `on-read`: members are lazy getters, which also work in a constructor and after a plain `new`.
   */
  memberTiming: 'before-owner' | 'after-owner' | 'on-read';
  /** The order in which a hierarchy's members are resolved; `at-once` where their order decides nothing. */
  resolvesMembers: 'base-first' | 'subclass-first' | 'at-once';
  /** Whether objects can hold each other through members. */
  memberCycles: boolean;
  /** Set where only a forward reference lets a cycle through, on a member or a parameter alike: where it must stand. */
  forwardCycles?: 'one-side' | 'both-sides-if-scoped';
  /** The situations in which a parameter does not end up as a member would. */
  parameterDiffers: Situation[];
  /** An object that is handed over ready-made, or by a factory, gets no members injected. */
  skipsHandMadeObjects?: boolean;
  /** The container option that lets a subclass have fewer dependencies than its base. */
  baseCheckOption?: string;
  /** It builds a class only if that, or a base, has `spelling.marker`, and asks the same of the base. */
  needsMarkers?: boolean;
  /** What comes of an injection that compiles and cannot work. `argument` is that of `spelling.inject`. */
  misuse?(request: Request, argument: Value | undefined): 'inert' | 'breaks' | 'nested-list' | undefined;

  /** What it goes by where a decorator's token is `undefined`. Absent: it fails, or see `parameterDiffers`. */
  whenTokenUndefined?: 'type' | 'name';
  /** Its own compiler moves the tokens of injections into a function, so they are not read while the file loads. */
  compilesInjections?: boolean;
  /** The calls that start an application, such as `NestFactory.create`, besides `registering.creators`. */
  starts?: RegExp;

  registering: Registering;
  /** What a request-scoped class misses. */
  startUpWork?: StartUpWork;
  localInjectors?: LocalInjectors;
  /** What `extract-service` has to know. Absent where a new service cannot be registered yet. */
  extraction?: {
    /** The methods that it calls by name. */
    hooks?: RegExp;
    /** The class decorators, besides `spelling.marker`, that make a class a provider. */
    providers?: string[];
    /** The lookups that build a class once more, whatever its scope. */
    buildsAnew?: RegExp;
    /** The tokens that tell a provider which class asks for it. */
    consumerTokens?: RegExp;
    /** The keys of a provider object that hand an instance of the class to a factory, or to another token. */
    instanceKeys?: string[];
    /** The key of the token, where a registering call takes one object. */
    tokenKey?: string;
    /** Its users name each token, even where a recorded type would do. */
    writesTokens?: boolean;
    /** The enum and its member for a scope of one request. */
    perRequest?: [string, string];
  };
  interceptors?: Interceptors;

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
      /** Options that only widen the search, such as `strict` in `get(Token, { strict: false })`. */
      options?: string[];
      /** How a lookup asks for a named binding, as `getNamed(Token, 'a')` or `get(Token, { name: 'a' })`, and a parameter does. */
      named?: { method?: string; option?: string; decorator: string };
      /** The container builds every provider at start-up, before it calls this hook. */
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
    /** How to have a class read only when it is resolved, and what that imports from `module`. */
    lazy?: { name?: string; wrap(token: string): string };
    /** The decorator for a parameter that the container must leave alone. */
    unmanaged?: string;
    /** The usual class decorator, without `@` and `()`. */
    marker: string;
    /** On an abstract class the marker registers nothing, and only has the compiler record its parameters' types. */
    isMarkerInert?: true;
    /** The class decorators that ask for the base's injections and for all ancestors', where that is not automatic. */
    inherit?: { base: string; all: string | undefined; membersOnly: string };
    /** Set where the marker alone registers a class. `options` is the argument that it needs for that. */
    markerRegisters?: { options?: string };
    /** How to write a registration beside one of `calls`, given that call's callee and the code of a token and a class. */
    binding?: {
      calls: RegExp;
      /** In the scope that `like` gives. Undefined where that cannot be copied. */
      toClass(callee: string, token: string, name: string, like: CallExpr, marking: Marking): string | undefined;
      toAlias(callee: string, token: string, name: string): string | undefined;
    };
    /** Where code can run once the members are injected. */
    startHook?: string;
  };
}
