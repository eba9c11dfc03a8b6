import { noHardWiredDependency } from '../../rules/no-hard-wired-dependency';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const PRELUDE = `import { Injectable, Logger, Module } from '@nestjs/common';
import { HttpService } from '@nestjs/axios';
import { readFileSync } from 'node:fs';
import axios from 'axios';
import Redis from 'ioredis';
import { MongoClient as Mongo, ObjectId } from 'mongodb';
import { Forecast, Lock, Search } from 'some-package';
class Cards { charge() { return fetch('https://cards.example'); } }
class Money { static ZERO = new Money(0); constructor(readonly cents: number) {} plus() { return this; } }
class Registry {
  private static one?: Registry;
  private names = new Set<string>();
  static shared() { return (Registry.one ??= new Registry()); }
  add(name: string) { this.names.add(name); }
}
`;
const shop = (body: string, others = ''): string => `${PRELUDE}${others}\n@Injectable() export class Shop { ${body} }`;
const accepts = (name: string, body: string, others?: string) => valid(name, 'nest11', shop(body, others));
const reports = (name: string, id: 'made' | 'singleton' | 'environment', body: string, others?: string) =>
  invalid(name, 'nest11', shop(body, others), [id]);
const SELLS = 'sell(price: number) { return price > Number(process.env.LIMIT); }';
const INSTALLED = {
  'node_modules/mongodb/package.json': '{ "name": "mongodb", "version": "6.0.0", "types": "index.d.ts" }',
  'node_modules/mongodb/index.d.ts': 'export declare class MongoClient {} export declare class ObjectId {}',
};

testRule(noHardWiredDependency, {
  valid: [
    accepts('values and collections', 'a = new Money(1); b = Money.ZERO; c = new Map(); d = new ObjectId();'),
    accepts(
      'loggers',
      'a = new Logger(); b = new Trail();',
      "class Trail { info() { fetch('/log'); } warn() {} error() {} }",
    ),
    accepts('a lock', 'lock = new Lock(); async run() { await this.lock.acquire(); await this.lock.run(() => 1); }'),
    accepts('a stand-in', 'cards = new FakeGateway();', 'class FakeGateway { charge() {} }'),
    accepts('what is not kept', 'pay() { return new Cards().charge(); }'),
    accepts('a default', 'constructor(cards?: Cards, all = Registry.shared()) { this.cards = cards ?? new Cards(); }'),
    accepts("a caller's address", 'open(url: string) { this.db = new Mongo(url); }'),
    accepts('a part that calls back', 'db = new Mongo({ onClose: () => this.stop() }); stop() {}'),
    accepts('a connection that comes and goes', 'open() { this.db = new Mongo(); } close() { this.db = undefined; }'),
    accepts(
      'a client that other services have rebuilt',
      'reconnect() { this.db = new Mongo(); }',
      '@Injectable() class Admin { constructor(private shop: Shop) {} save() { this.shop.reconnect(); } }',
    ),
    accepts(
      'what no-manual-instantiation reports',
      'rates = new Rates();',
      "@Injectable() class Rates { load() { fetch('/'); } } @Module({ providers: [Rates, Shop] }) class App {}",
    ),
    accepts(
      'a factory, and a plain class',
      '',
      '@Injectable() class DbFactory { db = new Mongo(); } class A { db = new Mongo(); }',
    ),
    accepts(
      'a wrapper of the environment',
      'get limit() { return process.env.LIMIT; } get(name) { return process.env[name]; }',
    ),
    accepts(
      'the whole environment, and the system',
      'run(tool) { spawn(tool, { env: process.env, cwd: process.env.HOME }); }',
    ),
    accepts('a variable as a fallback', 'sell(limit) { return limit ?? process.env.LIMIT; }'),
    accepts('a variable that the program sets', SELLS, "export function raise() { process.env.LIMIT = '9'; }"),
    accepts('a decorator', '@Cron(process.env.SCHEDULE) run(now) {}'),
    accepts('another `process`', 'run(process) { return process.env.LIMIT; }'),
    valid('a test', 'nest11', shop('db = new Mongo();'), { file: 'src/shop.spec.ts' }),
    ...[['Cards', 'mongodb', 'Registry', 'LIMIT'], ['Cards', 'MongoClient', 'Registry', 'process.env'], ['Shop']].map(
      (allow) =>
        valid(
          `allowing ${allow}`,
          'nest11',
          shop(`a = new Cards(); b = new Mongo(); c = Registry.shared(); ${SELLS}`),
          {
            options: { allow },
          },
        ),
    ),
  ],
  invalid: [
    invalid(
      'a worker that is named like a wrapper',
      'nest11',
      `@Injectable() class Db { save(row) {} }
      @Injectable() class AppConfig { constructor(private db: Db) {} get port() { return process.env.PORT; } }
      @Injectable() class UserConfig { constructor(private db: Db) {} save(row) { this.db.save([«process.env.TENANT», row]); } }`,
      ['environment'],
    ),
    reports('a class that fetches', 'made', 'cards = «new Cards()»;'),
    reports(
      'its subclass',
      'made',
      'constructor() { const a = «new Visa()»; this.a = a; }',
      'class Visa extends Cards {}',
    ),
    reports(
      'a class that reads files through a function',
      'made',
      'texts = «new Texts()»;',
      'function load(name) { return readFileSync(name); } class Texts { get(name) { return load(name); } }',
    ),
    reports(
      'a class that is given a client',
      'made',
      'constructor(http: HttpService) { this.rates = «new Rates(http)»; }',
      "class Rates { constructor(private http: HttpService) {} load() { return this.http.get('/'); } }",
    ),
    reports('on first use', 'made', 'get db() { return (this.client ??= «new Mongo()»); }'),
    reports(
      'in a hook',
      'made',
      'onModuleInit() { this.db = this.open(); } private open() { return «new Mongo()».db(); }',
    ),
    reports(
      'a default export',
      'made',
      'cache = «new Redis(process.env.REDIS)»; has(key) { return this.cache.get(key); }',
    ),
    reports("a package's function", 'made', "http = «axios.create()»; load() { return this.http.get('/'); }"),
    reports('what is given a key', 'made', "search = «new Search({ apiKey: 'a' })»; find() { this.search.all(); }"),
    reports('what is awaited', 'made', 'sky = «new Forecast()»; async at(city) { await this.sky.today(city); }'),
    reports('a singleton, once', 'singleton', "all = «Registry.shared()»; add() { Registry.shared().add('a'); }"),
    reports('a variable, once', 'environment', `buy(price) { return price < «process.env['LIMIT']»; } ${SELLS}`),
    reports('a destructured variable', 'environment', 'sell(price) { const { «LIMIT» } = process.env; }'),
    invalid(
      'an installed package',
      'nest11',
      shop('id = new ObjectId(); db = «new Mongo()»;'),
      [{ messageId: 'made', data: { owner: 'Shop', name: 'MongoClient' } }],
      { files: INSTALLED, options: { allow: ['Cards'] } },
    ),
    invalid(
      'a socket',
      'angular',
      "@Injectable({ providedIn: 'root' }) class Feed { socket = «new WebSocket('/')»; }",
      ['made'],
    ),
    invalid('a socket', 'tsyringe', "@injectable() class Feed { socket = «new WebSocket('/')»; }", ['made']),
  ],
});
