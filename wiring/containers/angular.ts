import { tokenOf } from '../link/tokens';
import { UNDEFINED } from '../link/values';
import {
  bootstrap,
  firstArgument,
  flag,
  formsOf,
  isAbsent,
  managed,
  opaque,
  optional,
  optionalBy,
  sameFor,
  unwrapLazy,
} from './common';
import type { ContainerFamily } from './description';
import { USE_KEYS, classValue, describedBy, listedProvider } from './providers';
import type { Provision, Registering } from './registering';
import { nearest, ownArguments } from './shapes';

const FORWARD_REF = /^forwardRef$/;

const KEYS = { kinds: USE_KEYS, needs: 'deps', listsArguments: true, many: 'multi' };

const registering: Registering = {
  defaultScope: 'singleton',
  duplicates: 'overrides',
  captives: 'safe',
  readsNullable: true,
  whenMissing: 'optional-is-null',
  frameworkStrings: /^\$/,
  tokenOf: (reading, value) => tokenOf(reading.values, unwrapLazy(reading, value, FORWARD_REF) ?? value),
  ofClass: (reading, wired) =>
    wired.marks.flatMap(({ name, args: [options] }): Provision[] => {
      const token = classValue(wired);
      if (name === 'Service')
        return flag(reading, options, 'autoProvided', true) === false
          ? []
          : [describedBy(reading, token, options ?? UNDEFINED, { kinds: { factory: 'factory' } })];
      if (name === 'Directive' && !options) return [];
      // A component or directive can be injected by whatever is rendered inside it.
      if (name !== 'Injectable') return [{ token, kind: 'class', scope: 'unknown' }];
      const isProvided = !isAbsent(reading.values.member(options, 'providedIn'));
      return isProvided ? [describedBy(reading, token, options!, KEYS)] : [];
    }),
  calls: {
    makeEnvironmentProviders: (use) => {
      const listed = use.exported() ? use.args().flatMap((list) => use.values.items(list)) : [];
      return { provides: listed.map((item) => listedProvider(use, item, KEYS)) };
    },
    InjectionToken: (use) => {
      if (use.call.args.length < 2 || !use.exported()) return undefined;
      return {
        provides: [{ token: use.result(), kind: 'factory', value: use.values.member(use.args()[1], 'factory') }],
      };
    },
  },
  provider: (reading, item) => listedProvider(reading, item, KEYS),
  objectKeys: { provider: 'provide', lists: ['providers', 'viewProviders'] },
  advice: {
    register: (token, isClass) =>
      isClass
        ? `Give ${token} @Injectable({ providedIn: 'root' }), or list it in providers`
        : `Add { provide: ${token}, useValue: ... } to a list of providers`,
    breakCycle: 'Move what they share into a third service; forwardRef does not break it',
    chooseOne: 'Provide each under a token of its own',
  },
};

export const angular: ContainerFamily = {
  id: 'angular',
  label: 'Angular 14-21',
  packages: ['@angular/core'],
  described: [
    { major: 14, minor: 0 },
    { major: 21, minor: 0 },
  ],
  assumed: { major: 21, minor: 0 },
  describe: () => ({
    id: 'angular',
    label: 'Angular',
    classDecorators: { ...sameFor('Injectable Service Component Directive Pipe', managed), NgModule: bootstrap },
    pointDecorators: {
      Inject: (use) => firstArgument(use, FORWARD_REF),
      Attribute: opaque,
      Optional: optional,
      ...sameFor('Self Host', () => ({})),
      SkipSelf: () => ({ elsewhere: true }),
    },
    injectFunctions: {
      inject: (use) => ({
        ...firstArgument(use, FORWARD_REF),
        ...optionalBy(use, use.args[1]),
        ...(flag(use, use.args[1], 'skipSelf') !== false && { elsewhere: true }),
      }),
    },
    registering,
    forms: formsOf(['parameter']),
    // Angular's own compiler reads the types, whatever `emitDecoratorMetadata` says.
    argumentsFor: (shape) => {
      const owner = nearest(shape, (each) => each.parameters !== undefined);
      if (owner && !owner.marking.managed) return owner.parameters!.length > 0 ? undefined : [];
      return ownArguments(owner && { ...owner, metadata: true });
    },
    inheritsMembers: () => true,
    checksLength: true,
    baseTokens: 'never',
    memberTiming: 'before-owner',
    resolvesMembers: 'at-once',
    memberCycles: false,
    compilesInjections: true,
    starts: /^bootstrap(Application|Module)$/,
    parameterDiffers: [],
    lookups: {
      types: ['Injector', 'EnvironmentInjector'],
      methods: /^get$/,
      asParameter: { methods: /^get$/ },
      injectsIn: ['runInInjectionContext', 'runInContext'],
    },
    spelling: { module: '@angular/core', inject: 'Inject', classArgument: (name) => name, marker: 'Injectable' },
  }),
};
