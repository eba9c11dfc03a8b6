import { type Version, isBefore } from '../config/packages';
import { type Token, tokenOf } from '../link/tokens';
import { UNKNOWN } from '../link/values';
import {
  bootstrap,
  firstArgument,
  formsOf,
  isAbsent,
  managed,
  opaque,
  optional,
  sameFor,
  scopeOf,
  situations,
  unwrapLazy,
} from './common';
import { type Named, described, isPackageToken } from './companions';
import { NEST_PACKAGES, SELF_CONTAINED, computedToken } from './nest-packages';
import type { ClassDecorator, Container, ContainerFamily, PointDecorator, StartUpWork } from './description';
import { USE_KEYS, listedProvider } from './providers';
import type { Registering } from './registering';
import {
  type Argument,
  type ClassShape,
  byType,
  fillGaps,
  hasGaps,
  inheritedTypes,
  lineage,
  nearest,
  overlayAll,
  recordsTypes,
} from './shapes';

const FORWARD_REF = /^forwardRef$/;

const scoped: ClassDecorator = ({ args: [options], values }) => ({
  managed: true,
  scope:
    options?.kind === 'literal' || options?.kind === 'array' ? undefined : scopeOf(values.member(options, 'scope')),
});

const ifKnown = (named: Named | undefined): Token | undefined => (isPackageToken(named) ? named : undefined);

/** A companion package's `InjectX`. */
function packageDecorator(module: string, path: string): PointDecorator | undefined {
  if (!/^Inject[A-Z]\w*$/.test(path) || path === 'Injectable') return undefined;
  const compute = described(NEST_PACKAGES, 'helpers', { module, path });
  return compute ? ({ values, args }) => ({ by: 'opaque', computed: ifKnown(compute(values, args)) }) : opaque;
}

const inject: PointDecorator = (use) => {
  const computed = ifKnown(computedToken(use.values, use.args[0]));
  if (!isAbsent(use.args[0])) return { ...firstArgument(use, FORWARD_REF), ...(computed && { computed }) };
  // Given `undefined`, a field falls back to its type and a parameter fails.
  return { by: 'type', unclear: use.args.length > 0 };
};

/** Tokens accumulate down the hierarchy by index. Whose `@Optional` flags count depends on the version. */
function argumentsFor(shape: ClassShape, optionalOwners: ClassShape[], allowsGaps: boolean): Argument[] | undefined {
  const args = overlayAll(inheritedTypes(shape).map(byType), lineage(shape));
  if (hasGaps(args) && !allowsGaps) return undefined;
  const isOptional = (index: number): boolean =>
    optionalOwners.some((owner) => owner.parameters?.[index]?.request.optional);
  return fillGaps(args).map((argument, index) =>
    typeof argument === 'string' ? argument : { ...argument, optional: isOptional(index) },
  );
}

const OPTIONAL_IN_BASES = {
  '@nestjs/common:ClassSerializerInterceptor': [1],
  '@nestjs/common:ConsoleLogger': [0, 1],
  '@nestjs/common:Logger': [0, 1],
  '@nestjs/common:ValidationPipe': [0],
  '@nestjs/jwt:JwtService': [0],
  '@nestjs/passport:AuthGuard': [0],
};

/** The compiler records nothing for an undecorated constructor, so Nest reads the base's metadata. */
function hasOwnMetadata(shape: ClassShape): boolean {
  return recordsTypes(shape) || (shape.parameters?.some(({ decorated }) => decorated) ?? false);
}

/** Suites, once called Automock, takes the first token that is recorded for an index, which is the topmost base's. */
const SUITES: Container['testBed'] = {
  label: 'Suites',
  packages: /^@(suites|automock)\//,
  argumentsFor: (shape) => {
    const types = inheritedTypes(shape);
    return overlayAll(types.map(byType), lineage(shape).reverse()).slice(0, types.length);
  },
};

const registering: Registering = {
  defaultScope: 'singleton',
  duplicates: 'shadows',
  captives: 'lifts',
  requestTokens: /^(REQUEST|CONTEXT)$/,
  frameworkStrings: /^(REQUEST|INQUIRER|CONTEXT|HttpAdapterHost|ModuleRef|Reflector)$/,
  tokenOf: (reading, value) =>
    tokenOf(reading.values, unwrapLazy(reading, value, FORWARD_REF) ?? value) ??
    ifKnown(computedToken(reading.values, value)),
  provider: (reading, item) => listedProvider(reading, item, { kinds: USE_KEYS, needs: 'inject' }),
  handsOut: { SetMetadata: 1, createParamDecorator: 0, 'Reflector.createDecorator': 0, useValue: 0 },
  objectKeys: { provider: 'provide', lists: [], needs: 'inject' },
  modules: {
    decorator: 'Module',
    globalDecorator: 'Global',
    dynamicKey: 'module',
    lists: { providers: 'providers', hidden: 'controllers', imports: 'imports', exports: 'exports' },
    unwrap: (reading, imported) => {
      const forward = unwrapLazy(reading, imported, FORWARD_REF);
      if (forward) return { module: forward, isConditional: false };
      if (imported.callee.kind !== 'external' || imported.callee.path !== 'ConditionalModule.registerWhen')
        return undefined;
      return { module: reading.values.args(imported)[0] ?? UNKNOWN, isConditional: true };
    },
    enhancers: /^Use(Guards|Interceptors|Pipes|Filters)$/,
    middleware: 'apply',
    packages: NEST_PACKAGES,
    selfContained: SELF_CONTAINED,
    refusedImports: { Injectable: 'providers', Controller: 'controllers', Catch: undefined },
    starters: ['NestFactory.create', 'NestFactory.createApplicationContext', 'NestFactory.createMicroservice'],
    testing: {
      creator: 'Test.createTestingModule',
      overrides: /^override(Provider|Guard|Interceptor|Pipe|Filter)$/,
      // Not `useMocker`, which provides whatever is missing, or `overrideModule`.
      harmless: /^(useValue|useClass|useFactory|setLogger)$/,
      builder: 'compile',
    },
  },
  advice: {
    register: (token, isClass) =>
      `Add ${isClass ? token : `{ provide: ${token}, useClass: ... }`} to the providers of a module that it can see`,
    breakCycle: 'Move what they share into a third provider; forwardRef only hides the cycle',
    chooseOne: 'Provide each under a token of its own, and name one with @Inject()',
  },
};

function startUpWork(major: number): StartUpWork {
  return {
    hooks: ['onModuleInit', 'onApplicationBootstrap'],
    hooksFollowDependencies: major >= 12,
    methods: { module: '@nestjs/schedule', names: ['Cron', 'Interval', 'Timeout'] },
    base: { module: '@nestjs/passport', names: ['PassportStrategy'] },
    // In the course of version 12, gateways learnt to be built for each client.
    gateway: major < 12 ? 'WebSocketGateway' : undefined,
  };
}

function describe(version: Version): Container {
  const { major, minor } = version;
  return {
    id: 'nest',
    label: 'Nest',
    classDecorators: {
      Dependencies: () => ({ replacesTypes: true }),
      ...sameFor('Injectable Controller Processor', scoped),
      ...sameFor('Catch Resolver WebSocketGateway Scalar Plugin CommandHandler QueryHandler EventsHandler', managed),
      Module: bootstrap,
      Global: () => ({}),
    },
    registering: {
      ...registering,
      keysByName: major < 8,
      modules: { ...registering.modules!, buildsAnyImport: major < 9 },
    },
    pointDecorators: { Inject: inject, Optional: optional },
    otherPointDecorator: packageDecorator,
    composer: { name: 'applyDecorators', onParameters: major >= 12 },
    forms: formsOf(['parameter', 'field']),
    argumentsFor: (shape, isLenient = false) => {
      // A gap arrives as `undefined` until some release of 11, and from then on the start never ends.
      const allowsGaps = major < 11 || (major === 11 && isLenient);
      const owner = major === 12 && minor === 0 ? shape : nearest(shape, hasOwnMetadata);
      return argumentsFor(shape, major < 12 ? lineage(shape) : owner ? [owner] : [], allowsGaps);
    },
    optionalInBases: major < 12 ? OPTIONAL_IN_BASES : undefined,
    testBed: SUITES,
    startUpWork: startUpWork(major),
    baseTokens: 'per-index',
    redeclared: major < 12 ? 'resolves-both' : undefined,
    memberTiming: 'before-owner',
    resolvesMembers: 'at-once',
    memberCycles: true,
    forwardCycles: major < 11 ? 'one-side' : 'both-sides-if-scoped',
    starts: /^(NestFactory|CommandFactory)\.|^repl$/,
    parameterDiffers: situations(['null', 'undefined-token', 'forward-reference'], {
      'missing-per-request': isBefore(version, 9, 4, 3),
      'strict-types': isBefore(version, 9, 3),
      'no-token': isBefore(version, 10, 3, 9),
    }),
    skipsHandMadeObjects: true,
    lookups: {
      types: ['ModuleRef', 'INestApplication', 'INestApplicationContext', 'NestApplication', 'NestApplicationContext'],
      leadsTo: ['select'],
      methods: /^(get|resolve)$/,
      perCall: /^resolve$/,
      asParameter: { methods: /^get$/, options: ['strict'], eagerUntil: 'onModuleInit' },
    },
    extraction: {
      hooks:
        /^(onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown|afterInit|handle(Connection|Disconnect))$/,
      buildsAnew: /^create$/,
      instanceKeys: ['inject', 'useExisting', 'useClass'],
      consumerTokens: /^INQUIRER$/,
      perRequest: ['Scope', 'REQUEST'],
    },
    spelling: {
      module: '@nestjs/common',
      inject: 'Inject',
      classArgument: (name) => name,
      lazy: { name: 'forwardRef', wrap: (token) => `forwardRef(() => ${token})` },
      marker: 'Injectable',
      isMarkerInert: true,
      startHook: 'onModuleInit()',
    },
  };
}

export const nest: ContainerFamily = {
  id: 'nest',
  label: 'NestJS 7-12',
  packages: ['@nestjs/common', '@nestjs/core'],
  companions: /^(@nestjs\/|@mikro-orm\/nestjs$|nestjs-|@[\w-]+\/nestjs-|@nestjs-modules\/|@[\w-]+-nestjs\/)/,
  described: [
    { major: 7, minor: 0 },
    { major: 12, minor: 0 },
  ],
  assumed: { major: 11, minor: 0 },
  describe,
};
