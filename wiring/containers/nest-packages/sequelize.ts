import type { Evaluator } from '../../link/evaluator';
import { itemsOf } from '../../link/lists';
import type { Value } from '../../link/values';
import {
  type Companion,
  type Named,
  type PackageModule,
  type Supplier,
  connectionName,
  exported,
  nameArgument,
  spelled,
  textOf,
  withAsyncOptions,
} from '../companions';

const MODULE = { package: '@nestjs/sequelize', module: 'SequelizeModule' };
const ROOT: Supplier = { ...MODULE, method: 'forRoot', args: '...', imported: 'once' };
const SEQUELIZE = exported('Sequelize', ROOT, /^sequelize-typescript:Sequelize$/);

function connection(values: Evaluator, [given]: (Value | undefined)[]): Named {
  const name = connectionName(values, given);
  return name === 'default' ? SEQUELIZE : spelled({ ...ROOT, args: `{ name: '${name}', ... }` }, name, 'Connection');
}

function model(values: Evaluator, [entity, given]: (Value | undefined)[]): Named {
  const from = connectionName(values, given);
  const name = textOf(values.member(entity, 'name'));
  const supplier: Supplier = {
    ...MODULE,
    method: 'forFeature',
    args: `[${name}]${nameArgument(from)}`,
    imported: 'anywhere',
    entry: entity?.kind === 'class' ? { name: entity.facts.name, class: entity.facts } : undefined,
  };
  return spelled(supplier, from === 'default' ? '' : from && `${from}_`, name, 'Repository');
}

function root(values: Evaluator, args: (Value | undefined)[]): PackageModule {
  const token = connection(values, args);
  return { provides: token instanceof RegExp ? [token, SEQUELIZE] : [token], isGlobal: true };
}

export const sequelize: Companion = {
  package: MODULE.package,
  wraps: 'sequelize-typescript',
  tokens: [SEQUELIZE],
  helpers: { InjectModel: model, getModelToken: model, InjectConnection: connection, getConnectionToken: connection },
  modules: {
    SequelizeModule: () => ({ provides: [] }),
    'SequelizeModule.forRoot': root,
    'SequelizeModule.forRootAsync': withAsyncOptions(root),
    'SequelizeModule.forFeature': (values, [entities, given]) => ({
      provides: itemsOf(values, entities).map((entity) => model(values, [entity, given])),
      needs: connection(values, [given]),
    }),
  },
};
