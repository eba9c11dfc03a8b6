import { firstArgument, isAbsent, managed, memberOnly, sameFor, scopeOf } from './common';
import type { ClassDecorator, ContainerFamily, PointDecorator } from './description';
import {
  type Argument,
  type ClassShape,
  byType,
  fillGaps,
  inheritedTypes,
  lineage,
  overlay,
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
  return fillGaps(
    writers.reduceRight((below, each) => overlay(below, each.parameters), inheritedTypes(shape).map(byType)),
  );
}

export const tsed: ContainerFamily = {
  id: 'tsed',
  label: 'Ts.ED 8',
  packages: ['@tsed/di', '@tsed/common'],
  companions: /^@tsed\/platform-(http|middlewares)$/,
  assumed: { major: 8, minor: 0 },
  describe: () => ({
    id: 'tsed',
    label: 'Ts.ED',
    classDecorators: {
      ...sameFor('Injectable Module Controller', injectable),
      ...sameFor('Service Interceptor Middleware OverrideProvider AutoInjectable', managed),
      Scope: ({ args: [scope] }) => ({ scope: isAbsent(scope) ? 'request' : scopeOf(scope) }),
    },
    pointDecorators: {
      Inject: inject,
      UseOpts: () => ({}),
      ...sameFor('Constant Value LazyInject OptionalLazyInject InjectContext', memberOnly),
    },
    injectFunctions: {
      inject: (use) => firstArgument(use),
      injectMany: (use) => ({ ...firstArgument(use), many: true }),
    },
    forms: {
      parameter: 'works',
      field: 'works',
      setter: 'breaks',
      accessor: 'breaks',
      method: 'inert',
      static: 'inert',
      'method-parameter': 'inert',
    },
    argumentsFor,
    inheritsMembers: () => true,
    redeclaredWinner: 'subclass',
    memberTiming: 'on-read',
    memberCycles: true,
    absence: {},
    selfInjectingDecorators: ['AutoInjectable'],
    wrongClassArgument: { kind: 'function', effect: 'inert' },
    lookups: {
      types: ['InjectorService'],
      objects: ['injector'],
      methods: /^(get|getMany|resolve|invoke)$/,
      perCall: /^invoke$/,
      injectsIn: 'methods',
    },
    spelling: { module: '@tsed/di', inject: 'Inject', classArgument: (name) => name, marker: 'Injectable' },
  }),
};
