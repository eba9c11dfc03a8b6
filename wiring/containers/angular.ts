import { tokenOf } from '../link/tokens';
import { UNDEFINED, literalOf } from '../link/values';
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
import type { ContainerFamily, LocalInjectors } from './description';
import { USE_KEYS, classValue, describedBy, listedProvider } from './providers';
import type { Provision, Registering } from './registering';
import { nearest, ownArguments } from './shapes';

const FORWARD_REF = /^forwardRef$/;

const KEYS = { kinds: USE_KEYS, needs: 'deps', listsArguments: true, many: 'multi' };

const LISTS = ['providers', 'viewProviders'];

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
  objectKeys: { provider: 'provide', lists: LISTS, needs: KEYS.needs },
  advice: {
    register: (token, isClass, marks = []) => {
      if (!isClass) return `Add { provide: ${token}, useValue: ... } to a list of providers`;
      // A class may have only one of Angular's decorators.
      if (marks.includes('Service')) return `Remove autoProvided: false from ${token}, or list it in providers`;
      return marks.length > 0
        ? `Add providedIn: 'root' to the @Injectable() of ${token}, or list it in providers`
        : `Give ${token} @Injectable({ providedIn: 'root' }), or list it in providers`;
    },
    breakCycle: 'Move what they share into a third service; forwardRef does not break it',
    chooseOne: 'Provide each under a token of its own',
  },
};

const localInjectors: LocalInjectors = {
  decorators: ['Component', 'Directive'],
  routeKeys: ['path', 'matcher'],
  lists: LISTS,
  isInRoot: (reading, { marks }) =>
    marks.some(({ name, args: [options] }) =>
      name === 'Service'
        ? flag(reading, options, 'autoProvided', true) === true
        : literalOf(reading.values.member(options, 'providedIn')) === 'root',
    ),
};

export const angular: ContainerFamily = {
  id: 'angular',
  label: 'Angular 14-22',
  packages: ['@angular/core'],
  described: [
    { major: 14, minor: 0 },
    { major: 22, minor: 0 },
  ],
  assumed: { major: 21, minor: 0 },
  describe: () => ({
    id: 'angular',
    label: 'Angular',
    classDecorators: {
      ...sameFor('Injectable Component Directive Pipe', managed),
      Service: () => ({ managed: true, refusesParameters: true }),
      NgModule: bootstrap,
    },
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
    injectionContext: {
      hooks: /^ng(OnChanges|OnInit|DoCheck|After(Content|View)(Init|Checked)|OnDestroy)$/,
      listener: 'HostListener',
      view: 'Component',
      repair: 'Call it at the start of a function that Angular runs, such as a guard or a factory',
    },
    registering,
    localInjectors,
    interceptors: {
      client: 'HttpClient',
      token: 'HTTP_INTERCEPTORS',
      enablers: ['withInterceptorsFromDi', 'HttpClientModule'],
      functions: 'withInterceptors',
    },
    forms: formsOf(['parameter']),
    // Angular's own compiler reads the types, whatever `emitDecoratorMetadata` says.
    argumentsFor: (shape) => {
      const owner = nearest(shape, (each) => each.parameters !== undefined);
      if (owner && !owner.marking.managed) return owner.parameters!.length > 0 ? undefined : [];
      return ownArguments(owner && { ...owner, metadata: true });
    },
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
    extraction: { hooks: /^ng[A-Z]/, providers: ['Service'], instanceKeys: ['deps', 'useExisting', 'useClass'] },
    spelling: {
      module: '@angular/core',
      inject: 'Inject',
      classArgument: (name) => name,
      marker: 'Injectable',
      markerRegisters: { options: "{ providedIn: 'root' }" },
    },
  }),
};
