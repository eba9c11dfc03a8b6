import { stringToken, tokenOf } from '../link/tokens';
import { firstArgument, isAbsent, managed, memberOnly, sameFor, scopeOf } from './common';
import type { ClassDecorator, ContainerFamily, PointDecorator } from './description';
import { fillGaps, nearest, overlay } from './shapes';

const singleton: ClassDecorator = () => ({ managed: true, scope: 'singleton' });

/** A bare `@Inject()` uses the declared class if that is provided, and otherwise the member's name. */
const inject: PointDecorator = (use) => {
  if (!isAbsent(use.args[0])) return firstArgument(use);
  const type = use.runtimeType();
  const facts = type?.kind === 'class' ? type.token.class : undefined;
  const isProvided = !type || type.kind === 'erased' ? false : facts && use.isManaged(facts);
  if (isProvided === undefined) return { by: 'opaque', unclear: true };
  return isProvided ? { by: 'type' } : { by: 'name', token: stringToken(use.name) };
};

const lazyInject: PointDecorator = (use) => {
  const [token] = use.args;
  if (isAbsent(token)) return { ...inject(use), deferred: true, unclear: true };
  return {
    by: 'token',
    token: tokenOf(use.values, token.kind === 'function' ? use.values.apply(token) : token),
    deferred: true,
  };
};

export const midway: ContainerFamily = {
  id: 'midway',
  label: 'Midway 3-4',
  packages: ['@midwayjs/core', '@midwayjs/decorator'],
  assumed: { major: 3, minor: 0 },
  describe: ({ major }) => ({
    id: 'midway',
    label: 'Midway',
    classDecorators: {
      ...sameFor('Provide Controller WSController Consumer Autoload', managed),
      ...sameFor('Singleton Middleware Catch Match Guard Pipe Aspect Framework Mock Configuration', singleton),
      Scope: ({ args: [scope] }) => ({ scope: scopeOf(scope) }),
    },
    pointDecorators: {
      Inject: inject,
      LazyInject: lazyInject,
      ...sameFor('Config AllConfig ApplicationContext App MainApp Logger Plugin InjectClient', memberOnly),
    },
    forms: {
      parameter: major < 4 ? 'breaks' : 'works',
      field: 'works',
      setter: major < 4 ? 'works' : 'inert',
      accessor: major < 4 ? 'works' : 'inert',
      method: 'inert',
      static: 'inert',
      'method-parameter': major < 4 ? 'inert' : 'breaks',
    },
    argumentsFor: (shape) =>
      major < 4
        ? []
        : fillGaps(
            overlay([], nearest(shape, (each) => each.parameters?.some((parameter) => parameter.injected))?.parameters),
          ),
    inheritsMembers: () => true,
    redeclaredWinner: 'subclass',
    memberTiming: 'after-owner',
    memberCycles: major < 4,
    absence: {},
    bootstrapDecorators: ['Configuration', 'Framework'],
    wrongClassArgument: major < 4 ? undefined : { kind: 'class', effect: 'breaks' },
    parametersSkipFactories: true,
    parametersSkipScopeCheck: true,
    lookups: {
      types: ['IMidwayContainer', 'IMidwayGlobalContainer', 'MidwayContainer', 'MidwayRequestContainer'],
      objects: ['getCurrentApplicationContext'],
      leadsTo: ['requestContext', 'getApplicationContext'],
      narrows: ['requestContext'],
      methods: /^get(Async)?$/,
      passesArguments: /^get(Async)?$/,
    },
    spelling: {
      module: '@midwayjs/core',
      inject: 'Inject',
      classArgument: () => '',
      marker: 'Provide',
      startHook: 'an @Init() method',
    },
  }),
};
