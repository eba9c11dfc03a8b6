import { type Version, isBefore } from '../config/packages';
import { UNKNOWN, literalOf } from '../link/values';
import { firstArgument, flag, formsOf, managed, optional, sameFor, scopeOf, situations } from './common';
import type { ClassDecorator, Container, ContainerFamily, PointDecorator } from './description';
import { BINDING, LAZY, registeringIn } from './inversify-bindings';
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
  const decorated = tagged?.parameters!.filter((parameter) => parameter.decorated).length ?? 0;
  return isBefore(version, 5, 1) ? length || decorated : Math.max(length, decorated);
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
    const tagged = nearest(shape, (each) => each.parameters?.some((parameter) => parameter.decorated));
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

const asParameter = { methods: /^get$/, hooks: ['postConstruct', 'onActivation'] };

const shared = {
  id: 'inversify',
  label: 'Inversify',
  pointDecorators,
  checksLength: true,
  memberCycles: false,
  skipsHandMadeObjects: true,
  extraction: { providers: ['provide', 'fluentProvide'], buildsAnew: /^resolve$/, writesTokens: true },
  spelling: {
    module: 'inversify',
    inject: 'inject',
    classArgument: (name: string) => name,
    unmanaged: 'unmanaged',
    lazy: lazyBy('LazyServiceIdentifier'),
    marker: 'injectable',
    binding: BINDING,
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
    const isEarly = isBefore(version, 6, 1);
    if (major < 7) {
      return {
        ...shared,
        classDecorators: sameFor('injectable provide fluentProvide controller', managed),
        fluent: 'fluentProvide',
        pointDecorators: isEarly ? earlyPointDecorators : pointDecorators,
        forms: formsOf(['parameter', 'field', 'setter', 'accessor'], ['method', 'static', 'method-parameter']),
        registering: registeringIn(major),
        argumentsFor: argumentsFor6(version),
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
        ...sameFor('provide controller', managed),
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
