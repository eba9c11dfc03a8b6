import { firstArgument, managed, opaque, optional, optionalBy, sameFor } from './common';
import type { ContainerFamily } from './description';
import { nearest, ownArguments } from './shapes';

const FORWARD_REF = /^forwardRef$/;

export const angular: ContainerFamily = {
  id: 'angular',
  label: 'Angular 14-21',
  packages: ['@angular/core'],
  assumed: { major: 21, minor: 0 },
  describe: () => ({
    id: 'angular',
    label: 'Angular',
    classDecorators: sameFor('Injectable Component Directive Pipe NgModule', managed),
    pointDecorators: {
      Inject: (use) => firstArgument(use, FORWARD_REF),
      Attribute: opaque,
      Optional: optional,
      ...sameFor('Self SkipSelf Host', () => ({})),
    },
    injectFunctions: { inject: (use) => ({ ...firstArgument(use, FORWARD_REF), ...optionalBy(use, use.args[1]) }) },
    forms: {
      parameter: 'works',
      field: 'inert',
      setter: 'inert',
      accessor: 'inert',
      method: 'inert',
      static: 'inert',
      'method-parameter': 'inert',
    },
    // Angular's own compiler reads the types, whatever `emitDecoratorMetadata` says.
    argumentsFor: (shape) => {
      const owner = nearest(shape, (each) => each.parameters !== undefined);
      if (owner && !owner.marking.managed) return owner.parameters!.length > 0 ? undefined : [];
      return ownArguments(owner && { ...owner, metadata: true });
    },
    inheritsMembers: () => true,
    redeclaredWinner: 'subclass',
    memberTiming: 'before-owner',
    memberCycles: false,
    absence: { missingIsNull: true },
    bootstrapDecorators: ['NgModule'],
    lookups: {
      types: ['Injector', 'EnvironmentInjector'],
      methods: /^get$/,
      injectsIn: ['runInInjectionContext', 'runInContext'],
    },
    spelling: { module: '@angular/core', inject: 'Inject', classArgument: (name) => name, marker: 'Injectable' },
  }),
};
