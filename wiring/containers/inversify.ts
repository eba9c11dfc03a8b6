import { type Version, isBefore } from '../config/packages';
import { tokenOf } from '../link/tokens';
import { UNKNOWN, type Value, literalOf } from '../link/values';
import { type CallExpr } from '../syntax/facts';
import { namesMember } from '../syntax/occurrences';
import { firstArgument, flag, formsOf, isAbsent, optional, sameFor, scopeOf, situations, unwrapLazy } from './common';
import type { ClassDecorator, Container, ContainerFamily, PointDecorator } from './description';
import { classValue } from './providers';
import type { CallEffect, CallUse, Constraint, ContainerOptions, Provision, Reading, Registering } from './registering';
import {
  type Argument,
  type ClassShape,
  byType,
  hasGaps,
  inheritedTypes,
  lineage,
  nearest,
  overlay,
  recordsTypes,
} from './shapes';

const LAZY = /^LazyServiceIdentif(i?)er$/;
const lazyBy = (name: string): Container['spelling']['lazy'] => ({
  name,
  wrap: (token) => `new ${name}(() => ${token})`,
});

const inheritFrom =
  (levels: 'base' | 'all'): ClassDecorator =>
  (use) => ({
    inherits: {
      levels,
      parameters: flag(use, use.args[0], 'extendConstructorArguments', true),
      members: flag(use, use.args[0], 'extendProperties', true),
    },
  });

const pointDecorators: Record<string, PointDecorator> = {
  inject: (use) => firstArgument(use, LAZY),
  multiInject: (use) => ({ ...firstArgument(use, LAZY), many: true }),
  named: ({ args: [name = UNKNOWN] }) => ({ name }),
  tagged: ({ args: [key = UNKNOWN, value = UNKNOWN] }) => ({ tags: [[key, value]] }),
  optional,
  unmanaged: () => ({ by: 'none', unmanaged: true }),
  targetName: () => ({}),
};

/** Up to 6.0, `@targetName('other')` on a member makes the container assign `other` in its place. */
const earlyPointDecorators: Record<string, PointDecorator> = {
  ...pointDecorators,
  targetName: ({ args, form, name }) =>
    form === 'parameter' || literalOf(args[0]) === name ? {} : { memberOnly: true },
};

/**
 * Up to 6.0 it fills as many parameters as the constructor's `length` says, or as have decorators if those are more.
 * Version 5.0 counts the decorators only where the `length` is zero.
 */
function earlyParameterCount(
  version: Version,
  { parameters = [] }: ClassShape,
  tagged: ClassShape | undefined,
): number {
  const firstOmissible = parameters.findIndex(({ hasDefault, isRest }) => hasDefault || isRest);
  const length = firstOmissible < 0 ? parameters.length : firstOmissible;
  const annotated = tagged?.parameters!.filter((parameter) => parameter.annotated).length ?? 0;
  return isBefore(version, 5, 1) ? length || annotated : Math.max(length, annotated);
}

/** Up to 6.0 it counts an ancestor's members twice for a subclass that injects none of its own. */
function earlyMemberCount(shape: ClassShape): number {
  let [total, nearestOwn] = [0, 0];
  for (const { members, parent } of lineage(shape).reverse()) {
    nearestOwn = members.size - (parent?.members.size ?? 0) || nearestOwn;
    total += nearestOwn;
  }
  return total;
}

/** Versions 5 and 6 read the nearest class's tokens as a whole, and leave no gap for an `@unmanaged` parameter. */
function argumentsFor6(version: Version): Container['argumentsFor'] {
  const isEarly = isBefore(version, 6, 1);
  const managedArguments = (shape: ClassShape): Argument[] | undefined => {
    const tagged = nearest(shape, (each) => each.parameters?.some((parameter) => parameter.annotated));
    const all = overlay(inheritedTypes(shape).map(byType), tagged?.parameters);
    const args = isEarly ? all.slice(0, earlyParameterCount(version, shape, tagged)) : all;
    return hasGaps(args) ? undefined : args.filter((argument) => argument !== 'nothing');
  };
  const counts = new WeakMap<ClassShape, number>();
  const countOf = (shape: ClassShape): number => {
    if (!counts.has(shape))
      counts.set(
        shape,
        (managedArguments(shape)?.length ?? 0) + (isEarly ? earlyMemberCount(shape) : shape.members.size),
      );
    return counts.get(shape)!;
  };
  return (shape, skipsBaseCheck = false) => {
    const base = !skipsBaseCheck && nearest(shape.parent, (each) => countOf(each) > 0);
    return base && countOf(shape) < countOf(base) ? undefined : managedArguments(shape);
  };
}

/** An erased type leaves a gap, which is allowed only after the last argument. */
function classTypes({ parameters = [] }: ClassShape): Argument[] {
  const args: Argument[] = [];
  parameters.forEach((parameter, index) => {
    if (!parameter.injected && parameter.request.token) args[index] = byType(parameter);
  });
  return args;
}

/** From version 7 on, a class inherits only what it asks for. */
function argumentsFor7(shape: ClassShape): Argument[] | undefined {
  const own = (each: ClassShape): Argument[] =>
    overlay(each.marking.managed && recordsTypes(each) ? classTypes(each) : [], each.parameters);
  const resolved: Argument[][] = [];
  for (const each of lineage(shape).reverse()) {
    const { inherits } = each.marking;
    const bases = !inherits?.parameters ? [] : inherits.levels === 'base' ? resolved.slice(-1) : resolved.toReversed();
    const args = Object.assign(
      [],
      ...(inherits?.runsFirst ? [own(each), ...bases] : [...bases, own(each)]),
    ) as Argument[];
    resolved.push(overlay(args, each.parameters));
  }
  return hasGaps(resolved.at(-1)!) ? undefined : resolved.at(-1);
}

function inheritsMembers7(shape: ClassShape, depth: number): boolean | undefined {
  for (const { marking } of lineage(shape).slice(0, depth)) {
    const { inherits } = marking;
    if (inherits?.members !== true) return inherits ? inherits.members : false;
    if (inherits.levels === 'all') break;
  }
  return true;
}

/** A bound factory, function or constructor is a constant: whatever it resolves, it resolves when it is called. */
const TARGETS: Record<string, Provision['kind'] | undefined> = {
  ...sameFor('to toSelf', 'class' as const),
  ...sameFor('toDynamicValue toResolvedValue', 'factory' as const),
  ...sameFor(
    'toConstantValue toFunction toConstructor toFactory toAutoFactory toAutoNamedFactory toProvider',
    'value' as const,
  ),
  toService: 'alias',
};

function constraintOf(name: string, [first = UNKNOWN, second = UNKNOWN]: Value[]): Constraint {
  if (/^when(Target)?Named$/.test(name)) return { kind: 'named', name: first };
  if (/^when(Target)?Tagged$/.test(name)) return { kind: 'tagged', key: first, value: second };
  return /^when(TargetIs)?Default$/.test(name) ? { kind: 'default' } : { kind: 'unknown', test: first };
}

function binding(use: CallUse): CallEffect | undefined {
  const [target, ...options] = use.chain;
  const kind = target && Object.hasOwn(TARGETS, target.name) ? TARGETS[target.name] : undefined;
  if (use.call.args.length !== 1 || (!kind && !use.isOnContainer())) return undefined;
  const [value, needs] = kind ? target.args() : [UNKNOWN];
  const provision: Provision = {
    token: use.args()[0],
    kind: kind ?? 'class',
    // An auto factory's argument is the token that it resolves, not what is provided.
    value: target?.name.startsWith('toAuto') ? UNKNOWN : value,
    replaces: use.call.name !== 'bind',
  };
  if (needs) provision.needs = use.values.items(needs).map((token) => ({ token, optional: false }));
  // A binding that is stored or returned may be given its scope and constraint elsewhere.
  if (!kind || use.isKept) Object.assign(provision, { scope: 'unknown', when: { kind: 'unknown' } });
  for (const { name, args } of options) {
    const scope = /^in(\w+)Scope$/.exec(name)?.[1];
    if (scope) provision.scope = scopeOf({ kind: 'literal', value: scope });
    else if (name.startsWith('when')) provision.when = constraintOf(name, args());
  }
  return { provides: [provision] };
}

function containerOptions(reading: Reading, [options]: Value[]): ContainerOptions {
  const parent = reading.values.member(options, 'parent');
  const builds = [flag(reading, options, 'autoBindInjectable'), flag(reading, options, 'autobind')];
  return {
    parent: isAbsent(parent) ? undefined : parent,
    defaultScope: scopeOf(reading.values.member(options, 'defaultScope')),
    buildsUnregistered: builds.includes(undefined) ? undefined : builds.includes(true),
  };
}

/** `Container.merge(a, b)`. */
function isMerge({ name, callee }: CallExpr): boolean {
  const object = name === 'merge' && callee.kind === 'member' ? callee.object : undefined;
  if (object?.kind === 'member') return object.name === 'Container';
  return object?.kind === 'name' && [object.name, object.binding?.imported?.name].includes('Container');
}

const registeringIn = (major: number): Registering => ({
  allowsNone: major >= 7,
  whenErased: () => (major < 7 ? 'autobound' : 'trailing-default'),
  defaultScope: 'transient',
  duplicates: 'fails',
  forgets: new Set(['unload', 'unloadSync', 'unloadAsync', 'restore', 'unbindAll', 'unbindAllSync', 'unbindAllAsync']),
  captives: 'keeps',
  turnsOnAutobind: (file) => namesMember(file, 'autoBindInjectable') || namesMember(file, 'autobind'),
  joinsContainers: ({ writes, calls }) => writes.some(({ name }) => name === 'parent') || calls.some(isMerge),
  tokenOf: (reading, value) => tokenOf(reading.values, unwrapLazy(reading, value, LAZY) ?? value),
  ofClass: (_, wired) =>
    wired.marks.flatMap(({ name, args: [token] }): Provision[] => {
      const value = classValue(wired);
      if (name === 'controller') return [{ token: value, kind: 'class', isHidden: true }];
      return name === 'provide' ? [{ token: isAbsent(token) ? value : token, kind: 'class', value }] : [];
    }),
  needsImports: true,
  calls: {
    ...sameFor('bind rebind rebindSync rebindAsync', binding),
    ...sameFor('unbind unbindSync unbindAsync', (use: CallUse) => ({ removes: use.args()[0] })),
    ...sameFor('load loadSync loadAsync', (use: CallUse) => (use.isOnContainer() ? { loads: use.args() } : undefined)),
  },
  creators: sameFor('Container createChild', containerOptions),
  handsOut: sameFor('toConstantValue toFunction toConstructor toDynamicValue toResolvedValue toFactory toProvider', 0),
  takesNoParameters: { InversifyExpressServer: 4 },
  parentProperty: 'parent',
  bundles: /^(Async)?ContainerModule$/,
  advice: {
    register: (token, isClass) => `Add bind(${token}).${isClass ? 'toSelf()' : 'to(...)'}`,
    breakCycle: 'Move what they share into a third class, or inject a factory on one side',
    chooseOne: `Give each binding a name or ${major < 7 ? 'whenTargetIsDefault' : 'whenDefault'}() and choose with @named(), or take all with @multiInject()`,
    shortLived: 'Inject a factory (toFactory) and call it on each use',
  },
});

const asParameter = { methods: /^get$/, hooks: ['postConstruct', 'onActivation'] };

const shared = {
  id: 'inversify',
  label: 'Inversify',
  pointDecorators,
  memberCycles: false,
  skipsHandMadeObjects: true,
  spelling: {
    module: 'inversify',
    inject: 'inject',
    classArgument: (name: string) => name,
    unmanaged: 'unmanaged',
    lazy: lazyBy('LazyServiceIdentifier'),
    marker: 'injectable',
    binding: { call: 'bind', toSelf: 'toSelf', toClass: 'to', scopes: /^in\w+Scope$/ },
    startHook: 'a @postConstruct() method',
  },
} satisfies Partial<Container>;

export const inversify: ContainerFamily = {
  id: 'inversify',
  label: 'InversifyJS 5-8',
  packages: ['inversify'],
  companions: /^(inversify-binding-decorators|inversify-express-utils|@inversifyjs\/binding-decorators)$/,
  described: [
    { major: 5, minor: 0 },
    { major: 8, minor: 0 },
  ],
  assumed: { major: 6, minor: 2 },
  describe: (version) => {
    const { major } = version;
    const companions = { provide: () => ({ managed: true }), controller: () => ({ managed: true }) };
    const isEarly = isBefore(version, 6, 1);
    if (major < 7) {
      return {
        ...shared,
        classDecorators: { ...companions, injectable: () => ({ managed: true }) },
        pointDecorators: isEarly ? earlyPointDecorators : pointDecorators,
        forms: formsOf(['parameter', 'field', 'setter', 'accessor'], ['method', 'static', 'method-parameter']),
        registering: registeringIn(major),
        argumentsFor: argumentsFor6(version),
        inheritsMembers: () => true,
        checksLength: true,
        baseTokens: 'as-a-whole',
        redeclared: isEarly ? 'base-wins' : undefined,
        memberTiming: 'before-owner',
        resolvesMembers: 'subclass-first',
        parameterDiffers: situations(['undefined'], {
          missing: isEarly,
          'empty-subclass': isEarly,
          'strict-types': major < 6,
        }),
        misuse: ({ many, forward }) => (many && forward ? 'nested-list' : undefined),
        // Up to 6.0.1 its types do not let TypeScript 5 put `@unmanaged()` on a constructor's parameter.
        spelling: {
          ...shared.spelling,
          unmanaged: isBefore(version, 6, 0, 2) ? undefined : 'unmanaged',
          ...(isBefore(version, 6, 0, 2) && { lazy: lazyBy('LazyServiceIdentifer') }),
        },
        baseCheckOption: 'skipBaseClassChecks',
        needsMarkers: isEarly,
        lookups: {
          types: ['Container', 'interfaces.Container'],
          leadsTo: ['container', 'createChild', 'parent'],
          narrows: ['createChild'],
          methods: /^((get|tryGet)(All)?(Named|Tagged)?(Async)?|resolve)$/,
          asParameter: { ...asParameter, methods: /^get(Named)?$/, named: { method: 'getNamed', decorator: 'named' } },
        },
      };
    }
    return {
      ...shared,
      classDecorators: {
        ...companions,
        injectable: ({ args: [scope] }) => ({ managed: true, scope: scopeOf(scope) }),
        injectFromBase: inheritFrom('base'),
        injectFromHierarchy: inheritFrom('all'),
      },
      forms: formsOf(['parameter', 'field', 'setter', 'accessor'], ['method', 'method-parameter']),
      spelling: {
        ...shared.spelling,
        inherit: {
          base: 'injectFromBase',
          all: isBefore(version, 7, 8) ? undefined : 'injectFromHierarchy',
          membersOnly: '{ extendConstructorArguments: false }',
        },
      },
      registering: registeringIn(major),
      argumentsFor: argumentsFor7,
      inheritsMembers: inheritsMembers7,
      checksLength: true,
      baseTokens: 'per-index',
      memberTiming: 'after-owner',
      resolvesMembers: 'base-first',
      parameterDiffers: ['undefined'],
      lookups: {
        types: ['Container', 'ResolutionContext'],
        methods: /^get(All)?(Async)?$/,
        asParameter: { ...asParameter, named: { option: 'name', decorator: 'named' } },
      },
    };
  },
};
