import { tokenOf } from '../link/tokens';
import { firstArgument, flag, isAbsent } from './common';
import type { ClassDecorator, ContainerFamily, PointDecorator } from './description';
import { type Argument, type ClassShape, byToken, byType, inheritedTypes } from './shapes';

const service: ClassDecorator = (use) => {
  const options = use.args[0]?.kind === 'object' ? use.args[0] : undefined;
  const transient = flag(use, options, 'transient');
  return {
    managed: true,
    scope: transient === undefined ? 'unknown' : transient ? 'transient' : 'singleton',
    factory: !isAbsent(use.values.member(options, 'factory')),
  };
};

const inject: PointDecorator = (use) => {
  const [token] = use.args;
  if (isAbsent(token)) return { by: 'type' };
  if (token.kind !== 'function') return firstArgument(use);
  return { by: 'token', token: tokenOf(use.values, use.values.apply(token)), forward: true };
};

/** One argument for each recorded type, where the direct parent's token wins; then the container itself. */
function argumentsFor(shape: ClassShape): Argument[] {
  const args = inheritedTypes(shape).map((typed, index) => {
    const handler = [shape.parent, shape]
      .map((each) => each?.parameters?.[index])
      .find((parameter) => parameter?.injected);
    return handler ? byToken(handler) : byType(typed);
  });
  return [...args, 'container'];
}

export const typedi: ContainerFamily = {
  id: 'typedi',
  label: 'TypeDI 0.10',
  packages: ['typedi'],
  assumed: { major: 0, minor: 10 },
  describe: () => ({
    id: 'typedi',
    label: 'TypeDI',
    classDecorators: { Service: service },
    pointDecorators: { Inject: inject, InjectMany: (use) => ({ ...inject(use), many: true }) },
    forms: {
      parameter: 'works',
      field: 'works',
      setter: 'works',
      accessor: 'works',
      method: 'breaks',
      static: 'inert',
      'method-parameter': 'inert',
    },
    argumentsFor,
    inheritsMembers: () => true,
    redeclaredWinner: 'subclass',
    memberTiming: 'after-owner',
    memberCycles: true,
    absence: { undefinedOverwritesDefault: true },
    wrongClassArgument: { kind: 'class', effect: 'breaks' },
    // The package's default export is the container.
    lookups: {
      types: ['ContainerInstance'],
      objects: ['Container', ''],
      leadsTo: ['of'],
      narrows: ['of'],
      methods: /^get(Many)?$/,
    },
    spelling: { module: 'typedi', inject: 'Inject', classArgument: (name) => `() => ${name}`, marker: 'Service' },
  }),
};
