import { installedPackageOf } from '../../config/packages';
import type { Evaluator } from '../../link/evaluator';
import { itemsOf } from '../../link/lists';
import { classToken } from '../../link/tokens';
import type { Value } from '../../link/values';
import { isAbsent, sameFor } from '../common';
import {
  type Companion,
  type Named,
  type PackageModule,
  type Supplier,
  connectionName,
  exported,
  nameArgument,
  spelled,
  suppliedBy,
  textOf,
  unprovided,
  withAsyncOptions,
} from '../companions';

const MODULE = { package: '@nestjs/typeorm', module: 'TypeOrmModule' };
const MAX_BASES = 20;

function root(name: string | undefined): Supplier {
  return {
    ...MODULE,
    method: 'forRoot',
    args: name === 'default' ? '...' : `{ name: '${name}', ... }`,
    imported: 'once',
  };
}

// `Connection` is the older name of `DataSource`.
const DATA_SOURCE = exported('DataSource', root('default'), /^typeorm:(DataSource|Connection)$/);
const ENTITY_MANAGER = exported('EntityManager', root('default'), /^typeorm:EntityManager$/);

const dataSource = (name: string | undefined): Named =>
  name === 'default' ? DATA_SOURCE : spelled(root(name), name, 'DataSource');
const entityManager = (name: string | undefined): Named =>
  name === 'default' ? ENTITY_MANAGER : spelled(root(name), name, 'EntityManager');

function connection(name: string | undefined): Named[] {
  const named = [dataSource(name), entityManager(name)];
  if (name === 'default') return named;
  return [...named, spelled(root(name), name, 'Connection'), ...(name ? [] : [DATA_SOURCE, ENTITY_MANAGER])];
}

function connected(values: Evaluator, source: Value | undefined): PackageModule {
  return { provides: connection(connectionName(values, source)), isGlobal: true };
}

/** `class Books extends Repository<Book>`, which is its own token. */
function isRepository(values: Evaluator, entity: Value): boolean {
  let each = entity;
  for (let depth = 0; each.kind === 'class' && each.facts.base && depth < MAX_BASES; depth += 1) {
    each = values.value(each.facts.base, each.frame);
    if (each.kind === 'class' && installedPackageOf(each.facts.file.path) && each.facts.name.endsWith('Repository'))
      return true;
  }
  return each.kind === 'external' && each.path.endsWith('Repository');
}

function entityName(values: Evaluator, entity: Value | undefined): string | undefined {
  if (entity?.kind !== 'result' || entity.call.name !== 'EntitySchema') return textOf(values.member(entity, 'name'));
  const [schema] = values.args(entity);
  const target = values.member(schema, 'target');
  return textOf(values.member(isAbsent(target) ? schema : target, 'name'));
}

function repository(values: Evaluator, [entity, source]: (Value | undefined)[]): Named {
  const from = connectionName(values, source);
  const prefix = from === 'default' ? '' : from && `${from}_`;
  const name = entityName(values, entity);
  const supplier: Supplier = {
    ...MODULE,
    method: 'forFeature',
    args: `[${entity?.kind === 'class' ? name : '...'}]${nameArgument(from)}`,
    imported: 'anywhere',
    entry: name === undefined ? undefined : { name, class: entity?.kind === 'class' ? entity.facts : undefined },
  };
  if (entity?.kind !== 'class' || !isRepository(values, entity)) return spelled(supplier, prefix, name, 'Repository');
  return prefix === '' ? suppliedBy(supplier, classToken(entity.facts)) : spelled(supplier, prefix, name);
}

const bySource =
  (token: typeof dataSource) =>
  (values: Evaluator, [source]: (Value | undefined)[]): Named =>
    token(connectionName(values, source));

export const typeorm: Companion = {
  package: MODULE.package,
  wraps: 'typeorm',
  tokens: [
    DATA_SOURCE,
    ENTITY_MANAGER,
    ...['Repository', 'TreeRepository', 'MongoRepository'].map((name) =>
      unprovided(
        name,
        MODULE.package,
        'Name its entity with @InjectRepository(), and list that in TypeOrmModule.forFeature()',
        new RegExp(`^typeorm:${name}$`),
      ),
    ),
  ],
  helpers: {
    ...sameFor('InjectRepository getRepositoryToken', repository),
    ...sameFor('InjectDataSource getDataSourceToken InjectConnection getConnectionToken', bySource(dataSource)),
    ...sameFor('InjectEntityManager getEntityManagerToken', bySource(entityManager)),
  },
  modules: {
    TypeOrmModule: () => ({ provides: [] }),
    'TypeOrmModule.forRoot': (values, [options, name]) => connected(values, isAbsent(name) ? options : name),
    'TypeOrmModule.forRootAsync': withAsyncOptions((values, [options]) => connected(values, options)),
    'TypeOrmModule.forFeature': (values, [entities, source]) => ({
      provides: itemsOf(values, entities).map((entity) => repository(values, [entity, source])),
      needs: dataSource(connectionName(values, source)),
    }),
  },
};
