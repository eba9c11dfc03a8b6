import { itemsOf } from '../../link/lists';
import { tokenOf } from '../../link/tokens';
import { optionsOf } from '../../link/values';
import { flag } from '../common';
import { type Companion, type Supplier, suppliedBy, unprovided } from '../companions';

const CLIENTS: Supplier = {
  package: '@nestjs/microservices',
  module: 'ClientsModule',
  method: 'register',
  args: '...',
  imported: 'shared',
  globalOption: 'isGlobal',
};

/** It takes a list of clients, or `{ clients, isGlobal }`. */
function clients(isAsync: boolean): Companion['modules'][string] {
  return (values, [options]) => {
    const isList = options !== undefined && optionsOf(options).every(({ kind }) => kind === 'array');
    const all = itemsOf(values, isList ? options : values.member(options, 'clients'));
    const names = all.flatMap((client) =>
      optionsOf(values.member(client, 'name')).map((name) => tokenOf(values, name)),
    );
    return {
      provides: names.map((name) => (name ? suppliedBy(CLIENTS, name) : /^/)),
      isGlobal: !isList && flag({ values }, options, 'isGlobal'),
      asyncOptions: isAsync ? all : [],
      exportsOptions: true,
    };
  };
}

export const microservices: Companion = {
  package: CLIENTS.package,
  tokens: [unprovided('ClientProxy', CLIENTS.package, 'Give @Inject() the name that ClientsModule registers it under')],
  modules: {
    ClientsModule: () => ({ provides: [] }),
    'ClientsModule.register': clients(false),
    'ClientsModule.registerAsync': clients(true),
  },
};
