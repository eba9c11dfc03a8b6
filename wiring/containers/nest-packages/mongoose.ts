import type { Evaluator } from '../../link/evaluator';
import { itemsOf } from '../../link/lists';
import type { Value } from '../../link/values';
import { isAbsent } from '../common';
import {
  type Companion,
  type Named,
  type PackageModule,
  type Supplier,
  spelled,
  textOf,
  unprovided,
  withAsyncOptions,
} from '../companions';

const MODULE = { package: '@nestjs/mongoose', module: 'MongooseModule' };
const DEFAULT = 'DatabaseConnection';

function connectionText(given: Value | undefined): string | undefined {
  const name = textOf(given, DEFAULT);
  return name === DEFAULT ? name : name && `${name}Connection`;
}

function connection(given: Value | undefined): Named {
  const args = isAbsent(given) ? '...' : `..., { connectionName: '${textOf(given)}' }`;
  const text = connectionText(given);
  return text ? spelled({ ...MODULE, method: 'forRoot', args, imported: 'once' }, text) : /Connection$/;
}

function model(given: Value | undefined, connectionName: Value | undefined): Named {
  const name = textOf(given);
  const supplier: Supplier = {
    ...MODULE,
    method: 'forFeature',
    args: `[{ name: '${name}', schema: ... }]${isAbsent(connectionName) ? '' : `, '${textOf(connectionName)}'`}`,
    imported: 'anywhere',
    entry: name === undefined ? undefined : { name, schemaMaker: 'createForClass' },
  };
  const text = connectionText(connectionName);
  return spelled(supplier, isAbsent(connectionName) ? '' : text && `${text}/`, name, 'Model');
}

function feature(values: Evaluator, [models, connectionName]: (Value | undefined)[]): PackageModule {
  const all = itemsOf(values, models).flatMap((each) => [
    each,
    ...itemsOf(values, values.member(each, 'discriminators')),
  ]);
  return {
    provides: all.map((each) => model(values.member(each, 'name'), connectionName)),
    needs: connection(connectionName),
  };
}

function root(values: Evaluator, options: Value | undefined): PackageModule {
  return { provides: [connection(values.member(options, 'connectionName'))], isGlobal: true };
}

export const mongoose: Companion = {
  package: MODULE.package,
  wraps: 'mongoose',
  tokens: [
    unprovided('Model', MODULE.package, 'Name the model with @InjectModel()', /^mongoose:Model$/),
    unprovided('Connection', MODULE.package, 'Ask for it with @InjectConnection()', /^mongoose:Connection$/),
  ],
  helpers: {
    InjectModel: (_, [name, connectionName]) => model(name, connectionName),
    getModelToken: (_, [name, connectionName]) => model(name, connectionName),
    InjectConnection: (_, [name]) => connection(name),
    getConnectionToken: (_, [name]) => connection(name),
  },
  modules: {
    MongooseModule: () => ({ provides: [] }),
    'MongooseModule.forRoot': (values, [, options]) => root(values, options),
    'MongooseModule.forRootAsync': withAsyncOptions((values, [options]) => root(values, options)),
    'MongooseModule.forFeature': feature,
    'MongooseModule.forFeatureAsync': withAsyncOptions(feature),
  },
};
