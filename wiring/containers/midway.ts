import { stringToken, tokenOf } from '../link/tokens';
import { type Value, optionsOf } from '../link/values';
import { firstArgument, flag, formsOf, isAbsent, managed, memberOnly, sameFor, scopeOf } from './common';
import type { ClassDecorator, ContainerFamily, PointDecorator } from './description';
import { classValue, markArgument } from './providers';
import type { CallEffect, CallUse, Provision, Registering } from './registering';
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

/** `@Provide('id') class UserService` is registered under the class, `'id'` and `'userService'`. */
const ofClass: Registering['ofClass'] = (_, wired) => {
  if (!wired.marking.managed) return [];
  const value = classValue(wired);
  const identifier = markArgument(wired, 'Provide');
  const name = wired.name.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (initials) => initials.toLowerCase());
  const provision = { kind: 'class', value } as const;
  return [
    { ...provision, token: value },
    { ...provision, token: stringToken(name), isDerived: true },
    ...(isAbsent(identifier) ? [] : [{ ...provision, token: identifier! }]),
  ];
};

/** A scope among the options counts unless the class states its own, or was bound before. */
function bindWithScope(use: CallUse): CallEffect | undefined {
  if (use.call.args.length !== 2 || !use.isOnContainer()) return undefined;
  const [bound, options] = use.args();
  if (options.kind === 'class' || (scopeOf(use.values.member(options, 'scope')) ?? 'request') === 'request')
    return undefined;
  const classes = optionsOf(bound).flatMap((each) => exportsOf(use, each));
  return { provides: classes.map((token) => ({ token, kind: 'class', scope: 'unknown', isHidden: true })) };
}

/** `bindClass` takes a class, or whatever holds several. */
function exportsOf({ values }: CallUse, bound: Value): Value[] {
  if (bound.kind === 'module') return [...bound.file.exports.keys()].map((name) => values.member(bound, name));
  if (bound.kind === 'object') return bound.expr.entries.map(({ value }) => values.value(value, bound.frame));
  return bound.kind === 'array' ? values.items(bound) : [bound];
}

const registeringIn = (inheritsScope: boolean): Registering => ({
  defaultScope: 'request',
  inheritsScope,
  duplicates: 'shadows',
  captives: 'refuses',
  frameworkStrings: /^(ctx|req|res|socket|app|baseDir|appDir|applicationContext|\w*[lL]ogger)$/,
  registersUnseen: 'packages',
  ofClass,
  handsOut: { registerObject: 1, providerWrapper: 0 },
  calls: {
    bind: bindWithScope,
    bindClass: bindWithScope,
    registerObject: (use: CallUse) => {
      const [token, value] = use.args();
      return value && { provides: [{ token, kind: 'value', value, replaces: true }] };
    },
    providerWrapper: (use: CallUse) => {
      const { values } = use;
      const provides = (use.exported() ? use.args() : [])
        .flatMap((list) => values.items(list))
        .map((item): Provision => ({
          token: values.member(item, 'id'),
          kind: 'factory',
          value: values.member(item, 'provider'),
          scope: scopeOf(values.member(item, 'scope')) ?? 'unknown',
        }));
      return { provides };
    },
  },
  advice: {
    register: (token, isClass) => (isClass ? `Decorate ${token} with @Provide()` : `Add @Provide(${token}) to a class`),
    breakCycle: 'Move what they share into a third service',
    chooseOne: 'Give each an identifier of its own in @Provide()',
    shortLived: 'Take it from the request container on each use, or give both the same @Scope()',
  },
});

export const midway: ContainerFamily = {
  id: 'midway',
  label: 'Midway 3-4',
  packages: ['@midwayjs/core', '@midwayjs/decorator'],
  described: [
    { major: 3, minor: 0 },
    { major: 4, minor: 0 },
  ],
  assumed: { major: 3, minor: 0 },
  describe: ({ major }) => ({
    id: 'midway',
    label: 'Midway',
    classDecorators: {
      ...sameFor('Provide Controller WSController Consumer Autoload', managed),
      ...sameFor('Singleton Middleware Catch Match Guard Pipe Aspect Mock', singleton),
      ...sameFor<ClassDecorator>('Configuration Framework', (use) => ({ ...singleton(use), role: 'bootstrap' })),
      Scope: (use) => ({ scope: scopeOf(use.args[0]), mayBeHeld: flag(use, use.args[1], 'allowDowngrade') !== false }),
    },
    registering: registeringIn(major < 4),
    pointDecorators: {
      Inject: inject,
      LazyInject: lazyInject,
      ...sameFor('Config AllConfig ApplicationContext App MainApp Logger Plugin InjectClient', memberOnly),
    },
    forms:
      major < 4
        ? formsOf(['field', 'setter', 'accessor'], ['parameter'])
        : formsOf(['parameter', 'field'], ['method-parameter']),
    argumentsFor: (shape) =>
      major < 4
        ? []
        : fillGaps(
            overlay([], nearest(shape, (each) => each.parameters?.some((parameter) => parameter.injected))?.parameters),
          ),
    baseTokens: 'as-a-whole',
    memberTiming: 'after-owner',
    resolvesMembers: 'base-first',
    memberCycles: major < 4,
    whenTokenUndefined: 'name',
    parameterDiffers: ['undefined', 'factory', 'request-scoped', 'no-recorded-type'],
    misuse: (_, argument) => (major >= 4 && argument?.kind === 'class' ? 'breaks' : undefined),
    lookups: {
      types: ['IMidwayContainer', 'IMidwayGlobalContainer', 'MidwayContainer', 'MidwayRequestContainer'],
      objects: ['getCurrentApplicationContext'],
      leadsTo: ['requestContext', 'getApplicationContext'],
      narrows: ['requestContext'],
      methods: /^get(Async)?$/,
      passesArguments: /^get(Async)?$/,
      asParameter: { methods: /^get(Async)?$/, promised: /Async/, hooks: ['Init'] },
    },
    spelling: {
      module: '@midwayjs/core',
      inject: 'Inject',
      classArgument: () => '',
      marker: 'Provide',
      markerRegisters: {},
      startHook: 'an @Init() method',
    },
  }),
};
