import { tokenOf } from '../link/tokens';
import { UNKNOWN, type Value, enumNameOf } from '../link/values';
import { firstArgument, formsOf, managed, optionalBy, scopeOf, selfInjecting, unwrapLazy } from './common';
import type { ContainerFamily, PointDecorator } from './description';
import type { Marking } from './requests';
import { classValue, describedBy } from './providers';
import type { CallEffect, CallUse, Provision, Reading, Registering } from './registering';
import { nearest, ownArguments } from './shapes';

const DELAY = /^delay$/;

const token: PointDecorator = (use) => {
  const { forward, ...request } = firstArgument(use, DELAY);
  return { ...request, deferred: forward };
};

const inject: PointDecorator = (use) => ({ ...token(use), ...optionalBy(use, use.args[1], 'isOptional') });

/** A child container stands for one request or task. */
function lifecycleOf(value: Value | undefined): Marking['scope'] {
  return enumNameOf(value) === 'ContainerScoped' ? 'request' : scopeOf(value);
}

function provided(reading: Reading, token: Value, provider: Value, options: Value | undefined): Provision {
  const scope = lifecycleOf(reading.values.member(options, 'lifecycle'));
  const kinds = { useClass: 'class', useFactory: 'factory', useToken: 'alias', useValue: 'value' } as const;
  const provision: Provision =
    provider.kind === 'object'
      ? describedBy(reading, token, provider, { kinds })
      : { token, kind: 'class', value: provider };
  // A proxy arrives, and builds the class on first use.
  if (provision.value && unwrapLazy(reading, provision.value, DELAY))
    return { token, kind: 'factory', value: UNKNOWN, scope: 'unknown' };
  // A factory that a helper wraps may cache its result. A class's own `@singleton` counts only under its own token.
  const isWrapped = provision.kind === 'factory' && provision.value?.kind !== 'function';
  return { ...provision, scope: scope ?? (isWrapped ? 'unknown' : 'default') };
}

const onContainer =
  (read: (args: Value[], reading: Reading) => Provision) =>
  (use: CallUse): CallEffect | undefined =>
    use.call.args.length > 0 && use.isOnContainer() ? { provides: [read(use.args(), use)] } : undefined;

const registering: Registering = {
  defaultScope: 'transient',
  duplicates: 'shadows',
  buildsUnregistered: true,
  captives: 'keeps',
  tokenOf: (reading, value) => tokenOf(reading.values, unwrapLazy(reading, value, DELAY) ?? value),
  ofClass: (reading, wired) =>
    wired.marks.flatMap(({ name, args }): Provision[] => {
      const { values } = reading;
      const value = classValue(wired);
      if (name === 'singleton') return [{ token: value, kind: 'class' }];
      if (name === 'scoped') return [{ token: args[1] ?? value, kind: 'class', value }];
      const listed = name === 'registry' && args[0] ? values.items(args[0]) : [];
      return listed.map((item) =>
        provided(reading, values.member(item, 'token'), item, values.member(item, 'options')),
      );
    }),
  calls: {
    register: onContainer(([token, provider = UNKNOWN, options], reading) =>
      provided(reading, token, provider, options),
    ),
    registerSingleton: onContainer(([token, value]) => ({ token, kind: 'class', value, scope: 'singleton' })),
    registerInstance: onContainer(([token, value]) => ({ token, kind: 'value', value })),
    registerType: onContainer(([token, value]) => ({
      token,
      kind: value?.kind === 'class' ? 'class' : 'alias',
      value,
      scope: 'default',
    })),
  },
  handsOut: { registerInstance: 1 },
  forgets: new Set(['reset', 'clearInstances']),
  creators: { createChildContainer: () => ({ buildsUnregistered: true }) },
  advice: {
    register: (token) => `Add container.register(${token}, { useClass: ... })`,
    breakCycle: 'Move what they share into a third class, or use @inject(delay(() => ...)) on one side',
    chooseOne: 'Register each under a token of its own, or take all with @injectAll()',
    shortLived: 'Inject a factory function and call it on each use',
  },
};

const withoutDelay: Registering = {
  ...registering,
  advice: { ...registering.advice, breakCycle: 'Move what they share into a third class' },
};

export const tsyringe: ContainerFamily = {
  id: 'tsyringe',
  label: 'tsyringe 4',
  packages: ['tsyringe'],
  described: [
    { major: 4, minor: 0 },
    { major: 4, minor: 0 },
  ],
  assumed: { major: 4, minor: 10 },
  describe: ({ minor }) => ({
    id: 'tsyringe',
    label: 'tsyringe',
    classDecorators: {
      injectable: managed,
      autoInjectable: selfInjecting,
      registry: () => ({}),
      singleton: () => ({ managed: true, scope: 'singleton' }),
      scoped: ({ args: [lifecycle] }) => ({ managed: true, scope: lifecycleOf(lifecycle) }),
    },
    registering: minor < 2 ? withoutDelay : registering,
    pointDecorators: {
      inject,
      injectAll: (use) => ({ ...inject(use), many: true }),
      injectWithTransform: (use) => ({ ...token(use), transformed: true }),
      injectAllWithTransform: (use) => ({ ...token(use), many: true, transformed: true }),
    },
    forms: formsOf(['parameter']),
    argumentsFor: (shape) => {
      if (!shape.marking.managed) return shape.parameters?.some((parameter) => !parameter.hasDefault) ? undefined : [];
      const owner = nearest(shape, (each) => each.parameters !== undefined);
      return ownArguments(owner === shape || owner?.marking.managed ? owner : undefined);
    },
    checksLength: true,
    baseTokens: 'never',
    parametersThroughWrappers: 'never',
    memberTiming: 'after-owner',
    resolvesMembers: 'at-once',
    memberCycles: false,
    parameterDiffers: [],
    lookups: {
      types: ['DependencyContainer'],
      objects: ['container'],
      leadsTo: ['createChildContainer'],
      narrows: ['createChildContainer'],
      methods: /^resolve(All)?$/,
      asParameter: { methods: /^resolve$/ },
    },
    extraction: { hooks: /^dispose$/, providers: ['singleton', 'scoped'], instanceKeys: ['useClass'] },
    spelling: {
      module: 'tsyringe',
      inject: 'inject',
      classArgument: (name) => name,
      lazy: { name: 'delay', wrap: (token) => `delay(() => ${token})` },
      marker: 'injectable',
      binding: {
        calls: /^register(Singleton)?$/,
        toClass: (callee, key, name, like) => {
          if (like.name === 'registerSingleton') return `${callee}(${key}, ${name})`;
          // A third argument holds a lifecycle.
          return like.args.length === 2 ? `${callee}(${key}, { useClass: ${name} })` : undefined;
        },
        toAlias: () => undefined,
      },
    },
  }),
};
