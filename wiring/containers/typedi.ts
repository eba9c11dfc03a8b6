import { type Version, isBefore } from '../config/packages';
import { tokenOf } from '../link/tokens';
import { UNKNOWN, type Value } from '../link/values';
import { firstArgument, flag, formsOf, isAbsent, situations } from './common';
import type { ClassDecorator, Container, ContainerFamily, PointDecorator } from './description';
import { classValue, describedBy, markArgument } from './providers';
import type { Provision, Reading, Registering } from './registering';
import type { Marking } from './requests';
import { type Argument, type ClassShape, byToken, byType, inheritedTypes } from './shapes';

function scopeIn(reading: Reading, options: Value | undefined): Marking['scope'] {
  const transient = flag(reading, options, 'transient');
  return transient === undefined ? 'unknown' : transient ? 'transient' : 'singleton';
}

const service =
  (givesArguments: boolean): ClassDecorator =>
  (use) => {
    const options = use.args[0]?.kind === 'object' ? use.args[0] : undefined;
    return {
      managed: true,
      scope: scopeIn(use, options),
      factory: !isAbsent(use.values.member(options, 'factory')) && (givesArguments ? 'given-arguments' : true),
    };
  };

const inject: PointDecorator = (use) => {
  const [token] = use.args;
  if (isAbsent(token)) return { by: 'type' };
  if (token.kind !== 'function') return firstArgument(use);
  return { by: 'token', token: tokenOf(use.values, use.values.apply(token)), forward: true };
};

/** One argument for each recorded type, where the first of `owners` with a token wins; then the container itself. */
function argumentsFor(shape: ClassShape, owners: (ClassShape | undefined)[]): Argument[] {
  const args = inheritedTypes(shape).map((typed, index) => {
    const handler = owners.map((each) => each?.parameters?.[index]).find((parameter) => parameter?.injected);
    return handler ? byToken(handler) : byType(typed);
  });
  return [...args, 'container'];
}

function described(reading: Reading, options: Value, type: Value): Provision {
  const id = reading.values.member(options, 'id');
  const kinds = { factory: 'factory', value: 'value', type: 'class' } as const;
  const provision = describedBy(reading, isAbsent(id) ? type : id, options, { kinds, many: 'multiple' });
  return { ...provision, value: provision.value ?? type, scope: scopeIn(reading, options) };
}

const registeringIn = (buildsUnregistered: boolean): Registering => ({
  defaultScope: 'singleton',
  duplicates: 'shadows',
  buildsUnregistered,
  captives: 'keeps',
  allowsNone: true,
  whenErased: (kind) =>
    ['interface', 'type alias', 'type parameter', 'primitive', 'union', 'type'].includes(kind)
      ? 'undefined'
      : undefined,
  ofClass: (reading, wired) => {
    if (!wired.marking.managed) return [];
    const [value, id] = [classValue(wired), markArgument(wired, 'Service')];
    if (id?.kind === 'object') return [described(reading, id, value)];
    return [{ token: isAbsent(id) ? value : id!, kind: 'class', value }];
  },
  calls: {
    set: (use) => {
      if (use.call.args.length === 0 || !use.isOnContainer()) return undefined;
      const { values } = use;
      const [first, value] = use.args();
      if (value) return { provides: [{ token: first, kind: 'value', value, replaces: true }] };
      const provides = values
        .items(first)
        .map((item) =>
          item.kind === 'object'
            ? described(use, item, values.member(item, 'type'))
            : { token: UNKNOWN, kind: 'value' as const },
        );
      return { provides: provides.map((provision) => ({ ...provision, replaces: true })) };
    },
  },
  handsOut: { set: 1 },
  creators: { of: () => ({ buildsUnregistered }) },
  advice: {
    register: (token, isClass, marks = []) => {
      if (marks.includes('Service'))
        return `The @Service() of ${token} registers it under another id: ask for that id with @Inject()`;
      return isClass ? `Decorate ${token} with @Service()` : `Add @Service(${token}) or Container.set(${token}, ...)`;
    },
    breakCycle: 'Move what they share into a third service',
    chooseOne: 'Give each an id of its own, or mark them multiple and take all with @InjectMany()',
    shortLived: 'Inject a factory function and call it on each use',
  },
});

function describe(version: Version): Container {
  const readsParent = !isBefore(version, 0, 9);
  const isEarly = isBefore(version, 0, 10);
  return {
    id: 'typedi',
    label: 'TypeDI',
    classDecorators: { Service: service(isEarly) },
    registering: registeringIn(isBefore(version, 0, 9)),
    pointDecorators: { Inject: inject, InjectMany: (use) => ({ ...inject(use), many: true }) },
    forms: formsOf(['parameter', 'field', 'setter', 'accessor'], ['method']),
    argumentsFor: (shape) => argumentsFor(shape, readsParent ? [shape.parent, shape] : [shape]),
    baseTokens: readsParent ? 'always' : 'never',
    parametersThroughWrappers: readsParent ? 'one-level' : 'never',
    redeclared: 'resolves-both',
    memberTiming: 'after-owner',
    resolvesMembers: 'base-first',
    memberCycles: true,
    whenTokenUndefined: 'type',
    parameterDiffers: situations(['undefined', 'no-metadata'], { 'no-token': isEarly }),
    misuse: (_, argument) => (argument?.kind === 'class' ? 'breaks' : undefined),
    // The package's default export is the container.
    lookups: {
      types: ['ContainerInstance'],
      objects: ['Container', ''],
      leadsTo: ['of'],
      narrows: ['of'],
      methods: /^get(Many)?$/,
      asParameter: { methods: /^get$/ },
    },
    extraction: { hooks: /^destroy$/, tokenKey: 'id' },
    spelling: {
      module: 'typedi',
      inject: 'Inject',
      classArgument: (name) => `() => ${name}`,
      lazy: { wrap: (token) => `() => ${token}` },
      marker: 'Service',
      markerRegisters: {},
    },
  };
}

export const typedi: ContainerFamily = {
  id: 'typedi',
  label: 'TypeDI 0.8-0.10',
  packages: ['typedi'],
  described: [
    { major: 0, minor: 8 },
    { major: 0, minor: 10 },
  ],
  assumed: { major: 0, minor: 10 },
  describe,
};
