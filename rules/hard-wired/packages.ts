// Tells a package's client from its values and helpers. The package is not opened, so it need not be installed.
import { packageNameOf } from '../../wiring/config/packages';
import { packageOfValue } from '../../wiring/link/values';
import type { Model } from '../../wiring/model/model';
import type { CallExpr, Expr } from '../../wiring/syntax/facts';
import { hasWord } from '../../wiring/syntax/source-text';
import { isType, treeOf, wrapped } from '../../wiring/syntax/tree';
import { type Kept, callsOn } from './kept';

export interface Named {
  name: string;
  /** Absent for the project's own class, and empty for a global. */
  package?: string;
}

const CONNECTING_GLOBALS = new Set(['fetch', 'XMLHttpRequest', 'WebSocket', 'EventSource']);
const CONNECTING_PACKAGES = new Set(
  `fs fs-extra net tls dgram dns http https http2 child_process execa
  axios got ky node-fetch cross-fetch undici superagent graphql-request ws socket.io-client ssh2 @nestjs/axios
  pg postgres mysql mysql2 mssql oracledb sqlite3 better-sqlite3 knex mongodb redis ioredis memcached neo4j-driver
  amqplib kafkajs nats mqtt bull bullmq nodemailer aws-sdk minio stripe twilio openai resend web3`.split(/\s+/),
);
const CONNECTING_SCOPE = /^@(aws-sdk\/client-|google-cloud\/|azure\/|sendgrid\/|slack\/|octokit\/|grpc\/|elastic\/)/;

/** The last word of a name that says that its objects speak for another system. */
export const CLIENT_NAME = /(Client|Gateway|Api|API|Sdk|SDK|Connection|Mailer|Repository|RpcProvider)(V?\d+)?$/;
/** What such packages export beside their clients. A server is what its service is there to run. */
const OTHER_NAME =
  /(Id|ID|Error|Command|Agent|Credentials?|Config(uration)?|Options|Stream|Server|Worker|Logger|Parser|Cache)$/;
const MAKER_NAME = /^(create(\w*(Client|Transport|Pool|Connection))?|connect|driver)$/;
const CONNECTION_KEY =
  /^(host(name)?|endpoint|base_?ur[li]|ur[li]|connection(string)?|brokers|api_?key|access_?token|credentials)$/i;
const ADDRESS = /^[a-z][a-z+]*:\/\//;

/** Where a name or dotted name comes from, unless that is the project. */
export function foreignName(model: Model, expr: Expr): Named | undefined {
  if (expr.kind !== 'name' && expr.kind !== 'member') return undefined;
  let root: Expr = expr;
  while (root.kind === 'member') root = root.object;
  if (root.kind !== 'name') return undefined;
  const imported = root.binding?.imported;
  if (model.symbols.isForeign(root)) {
    if (imported?.from.specifier.startsWith('.')) return undefined;
    const name = root === expr && imported && !['default', '*'].includes(imported.name) ? imported.name : expr.name;
    return { name, package: imported ? packageNameOf(imported.from.specifier.replace(/^node:/, '')) : '' };
  }
  // `const Redis = require('ioredis')`, or a barrel that passes the class on.
  const origin = root.binding?.topLevel ? packageOfValue(model.values.value(root)) : undefined;
  return origin ? { name: expr.name, package: origin.replace(/^node:/, '') } : undefined;
}

/** Whether it comes from a package, or is a global, that is there for the network, a database or the disk. */
export function connects({ name, package: from }: Named): boolean {
  return from ? CONNECTING_PACKAGES.has(from) || CONNECTING_SCOPE.test(from) : CONNECTING_GLOBALS.has(name);
}

/** Judges by the name and the package, by what the object is given, and by how its keeper uses it. */
export function isClient(named: Named, call: CallExpr, { field, member }: Kept): boolean {
  if (!named.package) return call.kind === 'new' && connects(named);
  if (OTHER_NAME.test(named.name) || call.args.some(({ kind }) => kind === 'function')) return false;
  const isMaker = call.kind === 'new' || MAKER_NAME.test(named.name);
  if (isMaker && CLIENT_NAME.test(named.name)) return true;
  const calls = callsOn(member.owner, field);
  if (calls.length === 0) return false;
  // `knex(options)`, `twilio(id, token)`
  if (!isMaker) return named.name.toLowerCase() === named.package && connects(named);
  return connects(named) || call.args.some(isConnectionSetting) || calls.some(isRequest);
}

function isConnectionSetting(expr: Expr): boolean {
  if (expr.kind === 'literal') return ADDRESS.test(String(expr.value));
  if (expr.kind === 'name' || expr.kind === 'member') return CONNECTION_KEY.test(expr.name);
  return (
    expr.kind === 'object' &&
    expr.entries.some(({ key }) => key?.kind === 'literal' && CONNECTION_KEY.test(String(key.value)))
  );
}

/** `await this.quotes.search(symbol)`. A lock or a queue is awaited too, but is given nothing, or a callback. */
function isRequest(call: CallExpr): boolean {
  const { args, file, fn } = call;
  if (args.length === 0 || args.some(({ kind }) => kind === 'function') || !hasWord(file, 'await', fn)) return false;
  return isType(wrapped(treeOf(file).at(call)).parent, 'AwaitExpression');
}
