// How a container is told what to provide. `wiring/graph/` reads a project with these answers.
import type { Evaluator } from '../link/evaluator';
import type { Token } from '../link/tokens';
import type { RuntimeType } from '../link/types';
import type { ResultValue, Value } from '../link/values';
import type { CallExpr, ClassFacts, FileFacts } from '../syntax/facts';
import type { Companion } from './companions';
import type { Marking, Scope } from './requests';

type ErasedKind = Extract<RuntimeType, { kind: 'erased' }>['what'];

/** Which requests a registration answers. `default` is for those with no name or tag. */
export type Constraint =
  | { kind: 'named'; name: Value }
  | { kind: 'tagged'; key: Value; value: Value }
  | { kind: 'default' }
  | { kind: 'unknown'; test?: Value };

/** One thing that a decorator, call or provider object puts into the container. */
export interface Provision {
  token: Value | Token;
  kind: 'class' | 'value' | 'factory' | 'alias';
  /** The class, constant, factory function or aliased token. A class that is its own token needs none. */
  value?: Value;
  /** The tokens that the container resolves for a factory. */
  needs?: { token: Value; optional: boolean }[];
  /** `needs` are the arguments of the class's constructor, whatever its parameters ask for. */
  listsArguments?: boolean;
  /** Where it is absent, the class's own decorators decide; with `default`, they are ignored. */
  scope?: Marking['scope'] | 'default';
  /** It is meant to be one of several. */
  many?: boolean;
  /** It takes the place of earlier registrations of its token. */
  replaces?: boolean;
  /** It only changes the scope of the token's existing registrations. */
  rescopes?: boolean;
  when?: Constraint;

  /** The container builds it but it cannot be injected, as with a controller. */
  isHidden?: boolean;
  /** The token is a name that the container derives from the class. */
  isDerived?: boolean;
  /** A package's module makes it, and only its token is known. */
  isPackaged?: boolean;
}

/** A class with its container's decorators. */
export interface MarkedClass {
  name: string;
  facts: ClassFacts;
  marks: { name: string; args: Value[] }[];
  marking: Marking;
}

export interface Reading {
  values: Evaluator;
}

export interface CallUse extends Reading {
  call: CallExpr;
  args(): Value[];
  /** The calls made on its result, in order. */
  chain: { name: string; args(): Value[] }[];
  /** The chain's result is stored, so more may be called on it elsewhere. */
  isKept: boolean;
  /** The name of the container's own function or class that is called, where it is one. */
  exported(): string | undefined;
  isOnContainer(): boolean;
  /** What a `new` or a call that cannot be followed gives. */
  result(): Value;
}

export interface CallEffect {
  provides?: Provision[];
  /** Bundles of registrations that it adds to the container. */
  loads?: Value[];
  /** The token whose registrations it takes away. */
  removes?: Value;
}

export interface ContainerOptions {
  parent?: Value;
  defaultScope?: Marking['scope'];
  /** Whether it builds classes that nobody registered. Undefined: cannot be told. */
  buildsUnregistered: boolean | undefined;
}

/** For containers whose providers are private to a module unless it exports them. */
export interface ModuleSystem {
  decorator: string;
  globalDecorator: string;
  /** The key that names the class in a module made at run time. */
  dynamicKey: string;
  /** Keys of the lists of providers, and of classes that are built but cannot be injected. */
  lists: { providers: string; hidden: string; imports: string; exports: string };
  /** The module that a wrapper in a list of imports stands for. */
  unwrap(reading: Reading, imported: ResultValue): { module: Value; isConditional: boolean } | undefined;
  /** Decorators such as `@UseGuards(Guard)`, whose arguments are built in the decorated class's module. */
  enhancers: RegExp;
  /** The method to which a module's class hands middleware, which is built in that module too. */
  middleware: string;
  /** The packages whose modules are described. */
  packages: Companion[];
  /** Other packages, whose modules are known to pass on none of those packages' tokens. */
  selfContained: RegExp;
  /** The class decorators that are refused among a module's imports, each with the list that such a class belongs in. */
  refusedImports: Record<string, string | undefined>;
  /** It takes such a class for a module with no providers, and fails only where the class asks for something. */
  buildsAnyImport?: boolean;
  /** The functions that start an application from the module that is their first argument. */
  starters: string[];
  /** How a test makes a module: `creator(description)`, then any `overrides` and `harmless` methods, then `builder`. */
  testing: { creator: string; overrides: RegExp; harmless: RegExp; builder: string };
}

export interface Registering {
  defaultScope: Scope;
  /** A class with no scope of its own has its base's. */
  inheritsScope?: boolean;
  /** What two plain registrations of one token do: resolution `fails`, one silently `shadows`, or it `overrides` by design. */
  duplicates: 'fails' | 'shadows' | 'overrides';
  /** A class as a token stands for its name, so that string and every class of that name are one token. */
  keysByName?: boolean;
  /** Whether a class that nobody registered is built on request. */
  buildsUnregistered?: boolean;
  /** Whether a file names an option that makes it so. */
  turnsOnAutobind?: (file: FileFacts) => boolean;
  /** Whether a file joins two containers after they are made. Without it, no two are taken to be apart. */
  joinsContainers?: (file: FileFacts) => boolean;
  /** A singleton `keeps` a shorter-lived dependency, `refuses` it, `lifts` its own scope to match, or is `safe`. */
  captives: 'keeps' | 'refuses' | 'lifts' | 'safe';
  /** The names of the framework's own request-scoped tokens. */
  requestTokens?: RegExp;
  /** Where it differs from throwing on a missing token, and passing `undefined` for an optional one. */
  whenMissing?: 'never-throws' | 'optional-is-null';
  /** A request for all of a token's registrations may get none. */
  allowsNone?: boolean;
  /**
   * What a parameter with no token and an erased type gets, where the container does not throw: `undefined`, its
   * default if it is trailing, or with auto-binding an instance of the recorded type, such as `Object`.
   */
  whenErased?(kind: ErasedKind): 'undefined' | 'trailing-default' | 'autobound' | undefined;
  /** `Class | null` stands for the class. */
  readsNullable?: boolean;
  /** The strings that the framework itself provides. */
  frameworkStrings?: RegExp;
  /** What gets registered with no call in the source: `classes` by convention, or `packages` by being imported. */
  registersUnseen?: 'classes' | 'packages';

  /** Unwraps a token that is written inside a wrapper, such as `forwardRef(() => Token)`. */
  tokenOf?(reading: Reading, value: Value): Token | undefined;
  /** What a class registers by its decorators alone. */
  ofClass?(reading: Reading, wired: MarkedClass): Provision[];
  /** Only the project's own imports load such a class: no convention or package finds its file. */
  needsImports?: boolean;
  /** By the name that is called. Undefined where the call is not the container's. */
  calls?: Record<string, (use: CallUse) => CallEffect | undefined>;
  /** The calls that provide an argument as it is, or what it returns, each with that argument's index. */
  handsOut?: Record<string, number>;
  /** The companions' exports that take a `new () => T`, with its index. For when their declarations are not installed. */
  takesNoParameters?: Record<string, number>;
  /** The container's methods that take away registrations without naming their tokens. */
  forgets?: ReadonlySet<string>;
  /** Reads one item of a list of providers. */
  provider?(reading: Reading, item: Value): Provision;
  /** Keys that mark an object literal anywhere as a provider (`provide`) or as holding a list of them, and the key of a factory's tokens. */
  objectKeys?: { provider: string; lists: string[]; needs?: string };
  modules?: ModuleSystem;
  /** The calls that make a container, by name. A method's receiver is the parent. */
  creators?: Record<string, (reading: Reading, args: Value[]) => ContainerOptions>;
  /** Classes such as `new ContainerModule((bind) => ...)`, which register into whichever container loads them. */
  bundles?: RegExp;

  /** How to repair the wiring, in this container's words. */
  advice: {
    /** `marks` are the names of the container's decorators that the class has already. */
    register(token: string, isClass: boolean, marks?: string[]): string;
    breakCycle: string;
    chooseOne: string;
    shortLived?: string;
  };
}
