import type { Evaluator } from '../../link/evaluator';
import { itemsOf } from '../../link/lists';
import type { Value } from '../../link/values';
import { flag } from '../common';
import { type Companion, type Named, exported, spelled, textOf } from '../companions';

const MODULE = { package: '@nestjs/config', module: 'ConfigModule', imported: 'anywhere' } as const;
const SERVICE = exported('ConfigService', MODULE);

function namespace(name: string | undefined, holder = '...'): Named {
  return spelled({ ...MODULE, method: 'forFeature', args: holder }, 'CONFIGURATION(', name, ')');
}

/** The `KEY` of what `registerAs('name', factory)` gives. */
function keyOf(values: Evaluator, factory: Value | undefined): Named {
  if (factory?.kind !== 'result' || factory.callee.kind !== 'external' || factory.callee.path !== 'registerAs')
    return namespace(undefined);
  return namespace(textOf(values.args(factory)[0]), factory.call.holder?.name);
}

/** A plain function has no key. */
function loaded(values: Evaluator, factories: Value | undefined): Named[] {
  const named = itemsOf(values, factories).filter(({ kind }) => kind !== 'function');
  return [SERVICE, ...named.map((factory) => keyOf(values, factory))];
}

export const config: Companion = {
  package: MODULE.package,
  tokens: [SERVICE],
  helpers: {
    getConfigToken: (_, [name]) => namespace(textOf(name)),
    'registerAs().KEY': (values, [factory]) => keyOf(values, factory),
  },
  modules: {
    ConfigModule: () => ({ provides: [SERVICE] }),
    'ConfigModule.forRoot': (values, [options]) => ({
      provides: loaded(values, values.member(options, 'load')),
      isGlobal: flag({ values }, options, 'isGlobal'),
    }),
    'ConfigModule.forFeature': (values, [factory]) => ({ provides: loaded(values, factory) }),
  },
};
