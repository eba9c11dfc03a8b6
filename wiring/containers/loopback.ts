import { type Token, stringToken, tokenOf } from '../link/tokens';
import { UNKNOWN, type Value, literalOf } from '../link/values';
import { formsOf, isAbsent, managed, opaque, optionalBy, sameFor, scopeOf } from './common';
import type { ClassDecorator, ContainerFamily, PointDecorator } from './description';
import type { CallEffect, CallUse, Provision, Reading, Registering } from './registering';
import { type Argument, type ClassShape, hasGaps, lineage, nearest, overlayAll } from './shapes';

/** `BindingKey.create('a.b')` and `'a.b#path'` both name the binding `a.b`. */
function bindingKey({ values }: Reading, key: Value | undefined): Token | undefined {
  const isCreated = key?.kind === 'result' && key.callee.kind === 'external' && key.callee.path === 'BindingKey.create';
  const text = literalOf(isCreated ? values.args(key)[0] : key);
  return typeof text === 'string' ? stringToken(text.split('#')[0]) : tokenOf(values, key);
}

const injectable: ClassDecorator = ({ args, values }) => ({
  managed: true,
  scope: args.map((spec) => spec.kind === 'object' && scopeOf(values.member(spec, 'scope'))).find(Boolean) || undefined,
});

const inject: PointDecorator = (use) => {
  const token = bindingKey(use, use.args[0]);
  // A third argument resolves the value itself.
  return { by: token && use.args.length < 3 ? 'token' : 'opaque', token, ...optionalBy(use, use.args[1]) };
};

const service: PointDecorator = (use) => ({
  ...(isAbsent(use.args[0]) ? { by: 'type' } : { by: 'token', token: tokenOf(use.values, use.args[0]) }),
  ...optionalBy(use, use.args[1]),
});

const deferred: PointDecorator = () => ({ by: 'opaque', deferred: true });

/** A class that injects any parameter also inherits its ancestors' injections at the other indexes. */
function argumentsFor(shape: ClassShape): Argument[] | undefined {
  const own = shape.parameters;
  if (own && !own.some((parameter) => parameter.injected))
    return own.some((parameter) => !parameter.hasDefault && !parameter.isRest) ? undefined : [];
  const args = overlayAll([], lineage(shape));
  const declared = nearest(shape, (each) => each.parameters !== undefined)?.parameters ?? [];
  return hasGaps(args) || (own && declared.slice(args.length).some((parameter) => !parameter.hasDefault))
    ? undefined
    : args;
}

const TARGETS: Record<string, Provision['kind']> = {
  ...sameFor('toClass toInjectable', 'class' as const),
  ...sameFor('toDynamicValue toProvider', 'factory' as const),
  to: 'value',
  toAlias: 'alias',
};

function withOptions({ chain, isKept }: CallUse, provision: Provision): Provision {
  const stated = chain.findLast(({ name }) => name === 'inScope');
  const scope = stated ? scopeOf(stated.args()[0]) : isKept ? 'unknown' : provision.scope;
  return { ...provision, scope, replaces: true };
}

function binding(use: CallUse): CallEffect | undefined {
  const target = use.chain.find(({ name }) => Object.hasOwn(TARGETS, name));
  if (use.call.args.length !== 1 || (!target && !use.isOnContainer())) return undefined;
  const [token] = use.args();
  const kind = target ? TARGETS[target.name] : 'factory';
  const value = target?.args()[0] ?? UNKNOWN;
  const scope = target?.name === 'toClass' ? 'default' : undefined;
  const provides = [withOptions(use, { token, kind, value, scope })];
  // A provider class is itself built and injected.
  if (target?.name === 'toProvider') provides.push({ token: value, kind: 'class', scope: 'unknown', isHidden: true });
  return { provides };
}

/** `app.service(Class)` and its kin bind a class under its name, and `@service()` also finds it by the class. */
const artifact =
  (namespace: string) =>
  (use: CallUse): CallEffect | undefined => {
    const [value, options] = use.call.callee.kind === 'member' ? use.args() : [];
    if (value?.kind !== 'class') return undefined;
    const token = options ? UNKNOWN : stringToken(`${namespace}.${value.facts.name}`);
    return {
      provides: [token, value].map((each) => withOptions(use, { token: each, kind: 'class', value, isDerived: true })),
    };
  };

/** `@inject.setter(key)` and `@inject.binding(key)` let their class bind the key. */
function boundLater(use: CallUse): CallEffect | undefined {
  if (!use.exported()) return undefined;
  const [token = UNKNOWN] = use.args();
  return { provides: [{ token, kind: 'factory', value: UNKNOWN, scope: 'unknown', replaces: true }] };
}

/** `getBinding(key).inScope(...)`, at once or through a variable. */
function rescoped({ call, chain, isKept, args }: CallUse): CallEffect | undefined {
  if (
    !chain.some(({ name }) => name === 'inScope') &&
    !(isKept && call.file.calls.some(({ name }) => name === 'inScope'))
  )
    return undefined;
  return { provides: [{ token: args()[0], kind: 'factory', scope: 'unknown', rescopes: true, isHidden: true }] };
}

/** The key is put together from the class's name, its tags and the options. */
function fromClass(use: CallUse): CallEffect | undefined {
  return use.exported() ? { provides: [{ token: UNKNOWN, kind: 'factory', value: UNKNOWN }] } : undefined;
}

const registering: Registering = {
  defaultScope: 'transient',
  duplicates: 'overrides',
  captives: 'keeps',
  // Booters bind whole folders by convention, and `@service()` finds a class under any key.
  registersUnseen: 'classes',
  frameworkStrings:
    /^(services|repositories|datasources|controllers|models|providers|components|servers|application|controller|rest|sequence|middleware|authentication|authorization|security|boot|lifeCycleObserver)\w*\b|:\$config$/,
  tokenOf: bindingKey,
  handsOut: { to: 0, toDynamicValue: 0 },
  calls: {
    bind: binding,
    getBinding: rescoped,
    ...sameFor('setter binding', boundLater),
    ...sameFor('createBindingFromClass createServiceBinding', fromClass),
    service: artifact('services'),
    controller: artifact('controllers'),
    repository: artifact('repositories'),
    component: (use) => (use.call.callee.kind === 'member' ? { loads: use.args().slice(0, 1) } : undefined),
  },
  creators: sameFor('Context Application RestApplication', (_, [parent]) => ({
    parent: parent?.kind === 'literal' || parent?.kind === 'object' ? undefined : parent,
    buildsUnregistered: false,
  })),
  advice: {
    register: (token) => `Add bind(${token}).toClass(...) or .to(...)`,
    breakCycle:
      'Move what they share into a third class, or use @inject.getter() with a function type such as Getter<T> on one side',
    chooseOne: 'Name one binding with @inject()',
    shortLived: 'Use @inject.getter() with a function type such as Getter<T>, and call it on each use',
  },
};

export const loopback: ContainerFamily = {
  id: 'loopback',
  label: 'LoopBack 4',
  packages: ['@loopback/core', '@loopback/context'],
  companions: /^@loopback\//,
  // These are the packages' own versions, and `context` is one ahead of `core`.
  described: [
    { major: 3, minor: 0 },
    { major: 8, minor: 0 },
  ],
  assumed: { major: 7, minor: 0 },
  describe: () => ({
    id: 'loopback',
    label: 'LoopBack',
    classDecorators: {
      ...sameFor('injectable bind', injectable),
      ...sameFor('globalInterceptor lifeCycleObserver extensionPoint', managed),
    },
    registering,
    pointDecorators: {
      inject,
      service,
      'inject.getter': (use) => ({ ...inject(use), deferred: true }),
      ...sameFor(
        'inject.setter inject.binding inject.view config.getter config.view extensions extensions.view repository.getter',
        deferred,
      ),
      ...sameFor('inject.tag inject.context extensions.list repository config', opaque),
    },
    forms: formsOf(['parameter', 'field', 'method-parameter'], ['setter', 'accessor', 'method', 'static']),
    argumentsFor,
    checksLength: true,
    baseTokens: 'always',
    parametersThroughWrappers: 'without-constructor',
    memberTiming: 'after-owner',
    resolvesMembers: 'base-first',
    memberCycles: false,
    starts: /\.boot$/,
    parameterDiffers: [],
    lookups: {
      types: ['Context', 'Application', 'RequestContext', 'InvocationContext', 'RestApplication', 'MiddlewareContext'],
      leadsTo: ['parent'],
      methods: /^(get|getSync|getValueOrPromise|getConfig|getConfigSync)$/,
      asParameter: { methods: /^get(Sync)?$/, promised: /^get$/ },
    },
    spelling: {
      module: '@loopback/core',
      inject: 'inject',
      classArgument: (name) => `'services.${name}'`,
      marker: 'injectable',
    },
  }),
};
