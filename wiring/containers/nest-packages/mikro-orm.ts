import type { Evaluator } from '../../link/evaluator';
import { itemsOf } from '../../link/lists';
import type { Value } from '../../link/values';
import { isAbsent } from '../common';
import {
  type Companion,
  type Named,
  type PackageModule,
  type Supplier,
  exported,
  nameArgument,
  spelled,
  textOf,
  withAsyncOptions,
} from '../companions';

const MODULE = { package: '@mikro-orm/nestjs', module: 'MikroOrmModule' };
const ROOT: Supplier = { ...MODULE, method: 'forRoot', args: '...', imported: 'once' };

// Each driver has its own subclasses. Which are provided shows only at run time, so they count as one.
const ORM = exported('MikroORM', ROOT, /^@mikro-orm\/[\w-]+:\w*MikroORM$/);
const ENTITY_MANAGER = exported('EntityManager', ROOT, /^@mikro-orm\/[\w-]+:\w*EntityManager$/);

function inContext(context: string | undefined, { label }: typeof ORM): Named {
  return spelled({ ...ROOT, args: `{ contextName: '${context}', ... }` }, context, `_${label}`);
}

function repository(values: Evaluator, [entity, given]: (Value | undefined)[]): Named {
  const context = textOf(given, '');
  const name = textOf(entity?.kind === 'class' ? values.member(entity, 'name') : entity);
  const supplier: Supplier = {
    ...MODULE,
    method: 'forFeature',
    args: `[${entity?.kind === 'class' ? name : `'${name}'`}]${nameArgument(context, '')}`,
    imported: 'anywhere',
    entry: entity?.kind === 'class' ? { name: entity.facts.name, class: entity.facts } : undefined,
  };
  return spelled(supplier, name, 'Repository', context && `_${context}`);
}

function root(values: Evaluator, [options]: (Value | undefined)[]): PackageModule {
  const given = itemsOf(values, options).map((each) => textOf(values.member(each, 'contextName'), ''));
  const provides = (given.length > 0 ? given : ['']).flatMap((context) =>
    [ORM, ENTITY_MANAGER].flatMap((token) => [
      ...(context ? [] : [token]),
      ...(context === '' ? [] : [inContext(context, token)]),
    ]),
  );
  return { provides, isGlobal: true };
}

export const mikroOrm: Companion = {
  package: MODULE.package,
  wraps: '@mikro-orm/core',
  tokens: [ORM, ENTITY_MANAGER],
  internal: /^MikroORMs$/,
  helpers: {
    InjectRepository: repository,
    getRepositoryToken: repository,
    InjectMikroORM: (_, [name]) => inContext(textOf(name), ORM),
    getMikroORMToken: (_, [name]) => inContext(textOf(name), ORM),
    InjectEntityManager: (_, [name]) => inContext(textOf(name), ENTITY_MANAGER),
    getEntityManagerToken: (_, [name]) => inContext(textOf(name), ENTITY_MANAGER),
  },
  modules: {
    MikroOrmModule: () => ({ provides: [] }),
    'MikroOrmModule.forMiddleware': () => ({ provides: [] }),
    'MikroOrmModule.forRoot': root,
    'MikroOrmModule.forRootAsync': withAsyncOptions(root),
    'MikroOrmModule.forFeature': (values, [options, given]) => {
      const isList = options?.kind === 'array';
      const context = isList || !isAbsent(given) ? given : values.member(options, 'contextName');
      const entities = itemsOf(values, options?.kind === 'object' ? values.member(options, 'entities') : options);
      return {
        provides: entities.map((entity) => repository(values, [entity, context])),
        needs: isAbsent(context) ? ENTITY_MANAGER : inContext(textOf(context), ENTITY_MANAGER),
      };
    },
  },
};
