// The packages whose modules provide the same few services, whatever their options say.
import { flag } from '../common';
import {
  type Companion,
  type PackageToken,
  type Supplier,
  exported,
  unprovided,
  withAsyncOptions,
} from '../companions';

interface Services {
  /** Their names, or a name with its other spellings. */
  provides: (string | [string, RegExp])[];
  /** The module's class provides them without a method being called. */
  isStatic?: boolean;
  /** The method that takes options. Its twin ends in `Async`. */
  method: string;
  /** Whether that method's module is global, where no option says otherwise. */
  isGlobal?: boolean;
}

function servicesOf(supplier: Supplier, { provides, isStatic, method, isGlobal = false }: Services): Companion {
  const { module, globalOption } = supplier;
  const tokens: PackageToken[] = provides.map((each) =>
    typeof each === 'string' ? exported(each, supplier) : exported(each[0], supplier, each[1]),
  );
  const configured: Companion['modules'][string] = (values, [options]) => ({
    provides: tokens,
    isGlobal: globalOption ? flag({ values }, options, globalOption, isGlobal) : isGlobal,
  });
  return {
    package: supplier.package,
    tokens,
    modules: {
      [module]: () => ({ provides: isStatic ? tokens : [] }),
      [`${module}.${method}`]: configured,
      [`${module}.${method}Async`]: withAsyncOptions(configured),
    },
  };
}

const REGISTERED = { method: 'register', args: '...', imported: 'shared' } as const;
const FOR_ROOT = { method: 'forRoot', imported: 'once' } as const;

export const axios = servicesOf(
  { package: '@nestjs/axios', module: 'HttpModule', imported: 'anywhere', globalOption: 'global' },
  { provides: ['HttpService'], isStatic: true, method: 'register' },
);

export const jwt = servicesOf(
  { package: '@nestjs/jwt', module: 'JwtModule', ...REGISTERED, globalOption: 'global' },
  { provides: ['JwtService'], isStatic: true, method: 'register' },
);

const caching = servicesOf(
  { package: '@nestjs/cache-manager', module: 'CacheModule', ...REGISTERED, args: '', globalOption: 'isGlobal' },
  {
    provides: [['CACHE_MANAGER', /^(@nestjs\/(cache-manager|common):|')CACHE_MANAGER$/], 'Cache'],
    isStatic: true,
    method: 'register',
  },
);

export const cacheManager: Companion = { ...caching, classes: { CacheInterceptor: [caching.tokens![0]] } };

export const passport = servicesOf(
  { package: '@nestjs/passport', module: 'PassportModule', ...REGISTERED },
  { provides: ['AuthModuleOptions'], method: 'register' },
);

export const cqrs = servicesOf(
  { package: '@nestjs/cqrs', module: 'CqrsModule', imported: 'anywhere' },
  {
    provides: ['CommandBus', 'QueryBus', 'EventBus', 'EventPublisher', 'UnhandledExceptionBus'],
    isStatic: true,
    method: 'forRoot',
    isGlobal: true,
  },
);

export const eventEmitter: Companion = {
  wraps: 'eventemitter2',
  ...servicesOf(
    { package: '@nestjs/event-emitter', module: 'EventEmitterModule', ...FOR_ROOT, globalOption: 'global' },
    {
      provides: [
        ['EventEmitter2', /^(@nestjs\/event-emitter:EventEmitter2|eventemitter2:(EventEmitter2)?)$/],
        'EventEmitterReadinessWatcher',
      ],
      method: 'forRoot',
      isGlobal: true,
    },
  ),
};

export const schedule = servicesOf(
  { package: '@nestjs/schedule', module: 'ScheduleModule', ...FOR_ROOT },
  { provides: ['SchedulerRegistry'], method: 'forRoot', isGlobal: true },
);

const INDICATORS = 'TypeOrm Http Fetch Mongoose Sequelize Disk Memory Microservice GRPC MikroOrm Prisma'.split(' ');

export const terminus = servicesOf(
  { package: '@nestjs/terminus', module: 'TerminusModule', imported: 'anywhere' },
  {
    provides: ['HealthCheckService', 'HealthIndicatorService', ...INDICATORS.map((name) => `${name}HealthIndicator`)],
    isStatic: true,
    method: 'forRoot',
  },
);

const throttling = servicesOf(
  { package: '@nestjs/throttler', module: 'ThrottlerModule', ...FOR_ROOT, args: '...' },
  {
    provides: [
      ['THROTTLER_OPTIONS', /^(@nestjs\/throttler:THROTTLER_|'THROTTLER:MODULE_)OPTIONS$/],
      'ThrottlerStorage',
    ],
    method: 'forRoot',
    isGlobal: true,
  },
);
const [OPTIONS, STORAGE] = throttling.tokens!;

export const throttler: Companion = {
  ...throttling,
  classes: { ThrottlerGuard: [OPTIONS] },
  helpers: {
    InjectThrottlerOptions: () => OPTIONS,
    getOptionsToken: () => OPTIONS,
    InjectThrottlerStorage: () => STORAGE,
    getStorageToken: () => STORAGE,
  },
};

// Nest's own. `ModuleRef`, `Reflector` and their kin are in every module, so they need no description.
const DISCOVERY = ['DiscoveryService', 'MetadataScanner'].map((name) =>
  exported(name, { package: '@nestjs/core', module: 'DiscoveryModule', imported: 'anywhere' }),
);

export const core: Companion = {
  package: '@nestjs/core',
  tokens: DISCOVERY,
  modules: { DiscoveryModule: () => ({ provides: DISCOVERY }), 'RouterModule.register': () => ({ provides: [] }) },
};

export const common: Companion = {
  package: '@nestjs/common',
  tokens: [unprovided('Logger', '@nestjs/common', 'Make it with new Logger(), or list it among the providers')],
  // Caching was part of this package before Nest 10.
  modules: cacheManager.modules,
  classes: cacheManager.classes,
};
