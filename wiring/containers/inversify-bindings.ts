// How an Inversify container is told what to provide: `bind(A).to(B)`, container modules and `@provide`.
import { tokenOf } from '../link/tokens';
import { UNKNOWN, type Value } from '../link/values';
import { type CallExpr } from '../syntax/facts';
import { namesMember } from '../syntax/occurrences';
import { flag, isAbsent, sameFor, scopeOf, unwrapLazy } from './common';
import type { Container } from './description';
import { classValue } from './providers';
import type {
  CallEffect,
  CallUse,
  Constraint,
  ContainerOptions,
  MarkedClass,
  Provision,
  Reading,
  Registering,
} from './registering';

export const LAZY = /^LazyServiceIdentif(i?)er$/;
const SCOPE = /^in(\w+)Scope$/;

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
  return { provides: [withOptions(provision, options)] };
}

/** Adds what `.inSingletonScope().whenNamed('a')` says. */
function withOptions(provision: Provision, options: CallUse['chain']): Provision {
  for (const { name, args } of options) {
    const scope = SCOPE.exec(name)?.[1];
    if (scope) provision.scope = scopeOf({ kind: 'literal', value: scope });
    else if (name.startsWith('when')) provision.when = constraintOf(name, args());
  }
  return provision;
}

function declared({ values }: Reading, wired: MarkedClass): Provision[] {
  const value = classValue(wired);
  return wired.marks.flatMap(({ name, args: [token, ...rest] }): Provision[] => {
    if (name === 'controller') return [{ token: value, kind: 'class', isHidden: true }];
    if (name !== 'provide' && name !== 'fluentProvide') return [];
    const provision: Provision = { token: isAbsent(token) ? value : token, kind: 'class', value };
    // `@provide(A, (binding) => binding.whenNamed('a'))`
    if (rest[0]?.kind === 'function') return [{ ...provision, scope: 'unknown', when: { kind: 'unknown' } }];
    const steps = rest.flatMap((step) =>
      step.kind === 'result' ? [{ name: step.call.name, args: () => values.args(step) }] : [],
    );
    return [withOptions(provision, steps)];
  });
}

function scopeCall({ next, name }: CallExpr): string {
  return SCOPE.test(name) ? `.${name}()` : next ? scopeCall(next) : '';
}

export const BINDING: Container['spelling']['binding'] = {
  calls: /^bind$/,
  toClass: (bind, token, name, like, { scope }) =>
    `${bind}(${token}).${token === name ? 'toSelf()' : `to(${name})`}${scope ? '' : scopeCall(like)}`,
  toAlias: (bind, token, name) => `${bind}(${token}).toService(${name})`,
};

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

export const registeringIn = (major: number): Registering => ({
  allowsNone: major >= 7,
  whenErased: () => (major < 7 ? 'autobound' : 'trailing-default'),
  defaultScope: 'transient',
  duplicates: 'fails',
  forgets: new Set(['unload', 'unloadSync', 'unloadAsync', 'restore', 'unbindAll', 'unbindAllSync', 'unbindAllAsync']),
  captives: 'keeps',
  turnsOnAutobind: (file) => namesMember(file, 'autoBindInjectable') || namesMember(file, 'autobind'),
  joinsContainers: ({ writes, calls }) => writes.some(({ name }) => name === 'parent') || calls.some(isMerge),
  tokenOf: (reading, value) => tokenOf(reading.values, unwrapLazy(reading, value, LAZY) ?? value),
  ofClass: declared,
  needsImports: true,
  calls: {
    ...sameFor('bind rebind rebindSync rebindAsync', binding),
    ...sameFor('unbind unbindSync unbindAsync', (use: CallUse) => ({ removes: use.args()[0] })),
    ...sameFor('load loadSync loadAsync', (use: CallUse) => (use.isOnContainer() ? { loads: use.args() } : undefined)),
  },
  creators: sameFor('Container createChild', containerOptions),
  handsOut: sameFor('toConstantValue toFunction toConstructor toDynamicValue toResolvedValue toFactory toProvider', 0),
  takesNoParameters: { InversifyExpressServer: 4 },
  bundles: /^(Async)?ContainerModule$/,
  advice: {
    register: (token, isClass) => `Add bind(${token}).${isClass ? 'toSelf()' : 'to(...)'}`,
    breakCycle: 'Move what they share into a third class, or inject a factory on one side',
    chooseOne: `Give each binding a name or ${major < 7 ? 'whenTargetIsDefault' : 'whenDefault'}() and choose with @named(), or take all with @multiInject()`,
    shortLived: 'Inject a factory (toFactory) and call it on each use',
  },
});
