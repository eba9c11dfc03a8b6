import { UNDEFINED, UNKNOWN, type Value } from '../link/values';
import { firstArgument, formsOf, isAbsent, managed, memberOnly, sameFor, scopeOf, selfInjecting } from './common';
import type { ClassDecorator, Container, ContainerFamily, PointDecorator } from './description';
import { USE_KEYS, classValue, describedBy, markArgument } from './providers';
import type { CallEffect, CallUse, Provision, Reading, Registering } from './registering';
import {
  type Argument,
  type ClassShape,
  byType,
  fillGaps,
  inheritedTypes,
  lineage,
  overlayAll,
  recordsTypes,
} from './shapes';

const injectable: ClassDecorator = ({ args: [options], values }) => ({
  managed: true,
  scope: options?.kind === 'object' ? scopeOf(values.member(options, 'scope')) : undefined,
});

const inject: PointDecorator = (use) => {
  const [token, options] = use.args;
  const type = use.runtimeType();
  return {
    ...(isAbsent(token) ? { by: 'type' } : firstArgument(use)),
    many: type?.kind === 'erased' && type.what === 'array',
    // Parameters ignore `transform` and `useOpts`.
    memberOnly: !isAbsent(options) || token?.kind === 'function',
  };
};

/** Tokens are written into the recorded types, so they are inherited with them. */
function argumentsFor(shape: ClassShape): Argument[] {
  const shapes = lineage(shape);
  const recorded = shapes.findIndex(recordsTypes);
  const writers = recorded < 0 ? shapes : shapes.slice(0, recorded + 1);
  return fillGaps(overlayAll(inheritedTypes(shape).map(byType), writers));
}

const KEYS = { kinds: { ...USE_KEYS, useAsyncFactory: 'factory' }, needs: 'deps', listsArguments: true } as const;
const BUILDERS: Record<string, Provision['kind']> = {
  class: 'class',
  factory: 'factory',
  asyncFactory: 'factory',
  value: 'value',
};

function tokenAmong({ values }: Reading, options: Value | undefined): Value | undefined {
  return ['token', 'provide'].map((key) => values.member(options, key)).find((token) => !isAbsent(token));
}

/** `injectable(Token).factory(...)` */
function built(use: CallUse): CallEffect | undefined {
  if (!use.exported()) return undefined;
  const [token = UNKNOWN, options] = use.args();
  const provision: Provision = options ? describedBy(use, token, options, KEYS) : { token, kind: 'class' };
  for (const { name, args } of use.chain) {
    if (name === 'scope') provision.scope = scopeOf(args()[0]);
    else if (name === 'deps') provision.listsArguments = true;
    else if (Object.hasOwn(BUILDERS, name)) Object.assign(provision, { kind: BUILDERS[name], value: args()[0] });
  }
  return { provides: [provision] };
}

const registering: Registering = {
  defaultScope: 'singleton',
  duplicates: 'overrides',
  buildsUnregistered: true,
  captives: 'keeps',
  allowsNone: true,
  whenErased: (kind) => (kind === 'primitive' || kind === 'array' ? 'undefined' : undefined),
  whenMissing: 'never-throws',
  registersUnseen: 'packages',
  ofClass: (reading, wired) => {
    if (!wired.marking.managed) return [];
    const value = classValue(wired);
    const overridden = markArgument(wired, 'OverrideProvider');
    if (overridden) return [{ token: overridden, kind: 'class', value, replaces: true }];
    const options = markArgument(wired, 'Injectable');
    const described = markArgument(wired, 'Injectable', 'Module', 'Controller');
    const listsArguments = described?.kind === 'object' && !isAbsent(reading.values.member(described, 'deps'));
    const provides: Provision[] = [
      { token: tokenAmong(reading, options) ?? value, kind: 'class', value, listsArguments },
    ];
    for (const key of ['type', 'alias']) {
      const token = reading.values.member(options, key);
      if (!isAbsent(token)) provides.push({ token, kind: 'class', value, many: true });
    }
    return provides;
  },
  handsOut: { value: 0, factory: 0, asyncFactory: 0 },
  calls: {
    injectable: built,
    addProvider: (use) => {
      const [token, options = UNDEFINED] = use.isOnContainer() ? use.args() : [];
      return token && { provides: [describedBy(use, token, options, KEYS)] };
    },
    registerProvider: (use) => {
      const [options] = use.exported() ? use.args() : [];
      return options && { provides: [describedBy(use, tokenAmong(use, options) ?? UNKNOWN, options, KEYS)] };
    },
  },
  advice: {
    register: (token) => `Add @Injectable({ token: ${token} }) to a class, or injectable(${token}).factory(...)`,
    breakCycle: 'Move what they share into a third service',
    chooseOne: 'Give each a token of its own',
    shortLived: 'Call inject() where it is used, or give both the same @Scope()',
  },
};

const version8: Container = {
  id: 'tsed',
  label: 'Ts.ED',
  classDecorators: {
    ...sameFor('Injectable Module Controller', injectable),
    ...sameFor('Service Interceptor Middleware OverrideProvider', managed),
    AutoInjectable: selfInjecting,
    Scope: ({ args: [scope] }) => ({ scope: isAbsent(scope) ? 'request' : scopeOf(scope) }),
  },
  registering,
  pointDecorators: {
    Inject: inject,
    UseOpts: () => ({}),
    ...sameFor('Constant Value LazyInject OptionalLazyInject InjectContext', memberOnly),
  },
  injectFunctions: {
    inject: (use) => firstArgument(use),
    injectMany: (use) => ({ ...firstArgument(use), many: true }),
  },
  forms: formsOf(['parameter', 'field'], ['setter', 'accessor']),
  argumentsFor,
  baseTokens: 'per-index',
  memberTiming: 'on-read',
  resolvesMembers: 'at-once',
  memberCycles: true,
  whenTokenUndefined: 'type',
  starts: /^Platform\w+\.bootstrap$/,
  parameterDiffers: [],
  misuse: (_, argument) => (argument?.kind === 'function' ? 'inert' : undefined),
  lookups: {
    types: ['InjectorService'],
    objects: ['injector'],
    methods: /^(get|getMany|resolve|invoke)$/,
    perCall: /^invoke$/,
    asParameter: { methods: /^get$/, hooks: ['$onInit'] },
    injectsIn: 'methods',
  },
  spelling: { module: '@tsed/di', inject: 'Inject', classArgument: (name) => name, marker: 'Injectable' },
};

/** The getter is put on the finished object, with its value already resolved. There is no `inject()` or `injectable()`. */
const version7: Container = {
  ...version8,
  pointDecorators: {
    ...version8.pointDecorators,
    // The getter hides a setter, which is never called.
    Inject: (use) => ({
      ...inject(use),
      ...((use.form === 'setter' || use.form === 'accessor') && { memberOnly: true }),
    }),
  },
  injectFunctions: undefined,
  forms: formsOf(['parameter', 'field', 'setter', 'accessor'], ['method', 'method-parameter']),
  memberTiming: 'after-owner',
  resolvesMembers: 'base-first',
  memberCycles: false,
  // Only a member waits for an async factory's promise.
  parameterDiffers: ['missing', 'undefined', 'factory'],
  lookups: { ...version8.lookups, objects: undefined, injectsIn: undefined },
  registering: {
    ...registering,
    advice: {
      ...registering.advice,
      register: (token) =>
        `Add @Injectable({ provide: ${token} }) to a class, or registerProvider({ provide: ${token}, useFactory: ... })`,
      shortLived: 'Call InjectorService.invoke() where it is used, or give both the same @Scope()',
    },
  },
};

export const tsed: ContainerFamily = {
  id: 'tsed',
  label: 'Ts.ED 7-8',
  packages: ['@tsed/di', '@tsed/common'],
  companions: /^@tsed\/platform-(http|middlewares)$/,
  described: [
    { major: 7, minor: 0 },
    { major: 8, minor: 0 },
  ],
  assumed: { major: 8, minor: 0 },
  describe: ({ major }) => (major < 8 ? version7 : version8),
};
