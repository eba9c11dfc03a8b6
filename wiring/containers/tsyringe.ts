import { firstArgument, managed, optionalBy, sameFor, scopeOf } from './common';
import type { ContainerFamily, PointDecorator } from './description';
import { nearest, ownArguments } from './shapes';

const token: PointDecorator = (use) => {
  const { forward, ...request } = firstArgument(use, /^delay$/);
  return { ...request, deferred: forward };
};

const inject: PointDecorator = (use) => ({ ...token(use), ...optionalBy(use, use.args[1], 'isOptional') });

export const tsyringe: ContainerFamily = {
  id: 'tsyringe',
  label: 'tsyringe 4',
  packages: ['tsyringe'],
  assumed: { major: 4, minor: 10 },
  describe: () => ({
    id: 'tsyringe',
    label: 'tsyringe',
    classDecorators: {
      ...sameFor('injectable autoInjectable', managed),
      singleton: () => ({ managed: true, scope: 'singleton' }),
      scoped: ({ args: [lifecycle] }) => ({ managed: true, scope: scopeOf(lifecycle) }),
    },
    pointDecorators: {
      inject,
      injectAll: (use) => ({ ...inject(use), many: true }),
      injectWithTransform: token,
      injectAllWithTransform: (use) => ({ ...token(use), many: true }),
    },
    forms: {
      parameter: 'works',
      field: 'inert',
      setter: 'inert',
      accessor: 'inert',
      method: 'inert',
      static: 'inert',
      'method-parameter': 'inert',
    },
    argumentsFor: (shape) => {
      if (!shape.marking.managed) return shape.parameters?.some((parameter) => !parameter.hasDefault) ? undefined : [];
      const owner = nearest(shape, (each) => each.parameters !== undefined);
      return ownArguments(owner === shape || owner?.marking.managed ? owner : undefined);
    },
    inheritsMembers: () => true,
    redeclaredWinner: 'subclass',
    memberTiming: 'after-owner',
    memberCycles: false,
    absence: {},
    selfInjectingDecorators: ['autoInjectable'],
    lookups: {
      types: ['DependencyContainer'],
      objects: ['container'],
      leadsTo: ['createChildContainer'],
      narrows: ['createChildContainer'],
      methods: /^resolve(All)?$/,
    },
    spelling: { module: 'tsyringe', inject: 'inject', classArgument: (name) => name, marker: 'injectable' },
  }),
};
