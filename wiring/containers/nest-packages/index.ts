import type { Evaluator } from '../../link/evaluator';
import type { Value } from '../../link/values';
import { type Companion, type Named, described } from '../companions';
import { bull, bullmq } from './bull';
import { config } from './config';
import { microservices } from './microservices';
import { mikroOrm } from './mikro-orm';
import { mongoose } from './mongoose';
import { sequelize } from './sequelize';
import * as services from './services';
import { typeorm } from './typeorm';

export const NEST_PACKAGES: Companion[] = [
  typeorm,
  mongoose,
  sequelize,
  mikroOrm,
  bull,
  bullmq,
  config,
  microservices,
  ...Object.values(services),
];

/** Well-known packages whose modules export only what is their own. */
export const SELF_CONTAINED =
  /^(@nestjs\/(graphql|platform-express|serve-static|elasticsearch|devtools-integration)|@nestjs-modules\/(mailer|ioredis)|@sentry\/nestjs|@bull-board\/nestjs|@willsoto\/nestjs-prometheus|nest-winston|nestjs-(pino|i18n|cls|console|request-context|slonik))$/;

/** What `getRepositoryToken(Book)` or `databaseConfig.KEY` gives. */
export function computedToken(values: Evaluator, value: Value | undefined): Named | undefined {
  if (value?.kind === 'result' && value.callee.kind === 'external')
    return described(NEST_PACKAGES, 'helpers', value.callee)?.(values, values.args(value));
  if (value?.kind !== 'unknown' || value.from?.kind !== 'member') return undefined;
  const made = values.value(value.from.object);
  if (made.kind !== 'result' || made.callee.kind !== 'external') return undefined;
  const path = `${made.callee.path}().${value.from.name}`;
  return described(NEST_PACKAGES, 'helpers', { ...made.callee, path })?.(values, [made]);
}
