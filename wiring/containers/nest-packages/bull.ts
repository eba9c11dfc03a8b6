// `@nestjs/bull` and `@nestjs/bullmq` name their queues alike. Only the latter has flow producers.
import { itemsOf } from '../../link/lists';
import type { Value } from '../../link/values';
import { type Companion, type Named, spelled, textOf, unprovided } from '../companions';

/** The decorator, function and module methods for `Queue` or `FlowProducer`. */
function registered(from: string, what: string): Pick<Companion, 'helpers' | 'modules'> {
  const method = `register${what}`;
  const token = (given: Value | undefined): Named => {
    const name = textOf(given, 'default');
    const args = `{ name: '${name}' }`;
    return spelled({ package: from, module: 'BullModule', method, args, imported: 'anywhere' }, `Bull${what}_`, name);
  };
  const read =
    (isAsync: boolean): Companion['modules'][string] =>
    (values, args) => {
      const options = args.flatMap((each) => itemsOf(values, each));
      return {
        provides: options.map((each) => token(values.member(each, 'name'))),
        asyncOptions: isAsync ? options : [],
      };
    };
  return {
    helpers: { [`Inject${what}`]: (_, [name]) => token(name), [`get${what}Token`]: (_, [name]) => token(name) },
    modules: { [`BullModule.${method}`]: read(false), [`BullModule.${method}Async`]: read(true) },
  };
}

function describe(wraps: string, kinds: string[]): Companion {
  const from = `@nestjs/${wraps}`;
  const parts = kinds.map((what) => registered(from, what));
  return {
    package: from,
    wraps,
    tokens: [unprovided('Queue', from, 'Name the queue with @InjectQueue()', new RegExp(`^${wraps}:Queue$`))],
    internal: /^BULL(MQ)?_/,
    helpers: Object.fromEntries(parts.flatMap(({ helpers }) => Object.entries(helpers!))),
    modules: {
      ...Object.fromEntries(parts.flatMap(({ modules }) => Object.entries(modules))),
      BullModule: () => ({ provides: [] }),
      'BullModule.forRoot': () => ({ provides: [], isGlobal: true }),
      // The options may follow a key.
      'BullModule.forRootAsync': (values, args) => ({
        provides: [],
        isGlobal: true,
        asyncOptions: itemsOf(values, args.at(-1)),
        exportsOptions: true,
      }),
    },
  };
}

export const bull = describe('bull', ['Queue']);
export const bullmq = describe('bullmq', ['Queue', 'FlowProducer']);
