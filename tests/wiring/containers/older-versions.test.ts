import { expect, test } from 'vitest';
import { planMigration, runChecks } from '../../../cli/api';
import { migrates } from '../../harness';
import { scratch } from '../source/scratch';

// The decorators of Nest 8 and Inversify 5 compile on a parameter only so.
const compilerOptions = { strict: false };

const FAMILY = `
  @Injectable()
  export class Report {
    @Inject('currency') currency!: string;
    @Inject(Db) db!: Db;
  }

  @Injectable()
  export class Sales extends Report {}

  @Injectable()
  export class Stock extends Report {
    constructor(@Inject(Clock) readonly clock: Clock) {
      super();
    }
  }`;

migrates('moves the fields of a base class', {
  on: ['nest7', 'nest8', 'nest9', 'inversify5.0', 'inversify5', 'typedi0.8', 'tsed7'],
  compilerOptions,
  source: FAMILY,
  values: { currency: "'EUR'" },
  prints: "currency: 'EUR'",
  converts: 'Report.currency Report.db',
});

migrates('writes no decorator whose type does not fit a parameter', {
  on: 'nest8',
  source: `
    @Injectable()
    export class Prices {
      @Inject('currency') currency!: string;
      @Inject() db!: Db;
    }`,
  values: { currency: "'EUR'" },
  converts: 'Prices.db',
  keeps: { 'Prices.currency': 'toolchain' },
});

migrates('keeps a wrapper that names no token', {
  on: ['nest9', 'typedi0.8'],
  source: `
    const Autowired = () => Inject();

    @Injectable()
    export class Orders {
      @Inject() db!: Db;
      @Autowired() mailer!: Mailer;
    }`,
  converts: 'Orders.db',
  keeps: { 'Orders.mailer': 'unsupported-decorator' },
});

migrates('keeps an optional field of a class that is built for each request', {
  on: 'nest8',
  compilerOptions,
  source: `
    @Injectable({ scope: Scope.REQUEST })
    export class Visit {
      @Optional() @Inject('absent') absent!: string;
      @Inject(Db) db!: Db;
    }`,
  converts: 'Visit.db',
  keeps: { 'Visit.absent': 'absent-value' },
});

const CLIENT = {
  compilerOptions,
  source: `
    @Injectable()
    export class Client {
      @Inject('url') url!: string;
      @Inject('retries') retries: number = 1;
    }`,
  values: { url: "'/api'", retries: '5' },
  prints: 'retries: 5',
};

migrates('lets no default hide a parameter from the container', {
  on: ['inversify5.0', 'inversify5'],
  ...CLIENT,
  converts: 'Client.url Client.retries',
});

migrates('keeps a field whose default is overwritten by a missing token', {
  on: 'tsed7',
  ...CLIENT,
  values: { url: "'/api'" },
  prints: "{url: '/api'}",
  converts: 'Client.url',
  keeps: { 'Client.retries': 'absent-value' },
});

/** A project with nothing installed. */
const project = (dependencies, source) => ({
  cwd: scratch({
    'package.json': JSON.stringify({ private: true, dependencies }),
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
    'app.ts': source,
  }),
});

async function verdicts(dependencies, source) {
  const { members, notices } = await planMigration(project(dependencies, source));
  return { members: members.map(({ member, reason, status }) => `${member} ${reason ?? status}`), notices };
}

test('a version past the described ones gets a notice, and the moves that its neighbours agree on', async () => {
  const source = `import { Inject, Injectable, applyDecorators } from '@nestjs/common';
    const Url = () => applyDecorators(Inject('url'));
    @Injectable() export class Client { @Inject('key') key: string; @Url() url: string; }`;
  const noVersionNotice = expect.not.arrayContaining([expect.stringContaining('supported versions')]);
  expect(await verdicts({ '@nestjs/common': '^12.1.0' }, source)).toEqual({
    members: ['key converted', 'url converted'],
    notices: noVersionNotice,
  });
  expect(await verdicts({ '@nestjs/common': '^13.0.0' }, source)).toEqual({
    members: ['key converted', 'url unsupported-decorator'],
    notices: expect.arrayContaining([expect.stringContaining('@nestjs/common 13 is newer')]),
  });
});

test('a version ahead of the described ones moves nothing that its neighbours inherit differently', async () => {
  const source = `import { Inject, Service } from 'typedi';
    @Service() export class Alone { @Inject('a') a: string; }
    @Service() export class Base { @Inject('b') b: string; }
    @Service() export class Child extends Base { constructor(@Inject('c') readonly c: string) { super(); } }`;
  expect((await verdicts({ typedi: '0.8.0' }, source)).members).toEqual(['a converted', 'b converted']);
  expect(await verdicts({ typedi: '0.7.2' }, source)).toEqual({
    members: ['a converted', 'b inheritance'],
    notices: expect.arrayContaining([expect.stringContaining('typedi 0.7 is older')]),
  });
});

async function findings(rule, dependencies, source) {
  const { files } = await runChecks(project(dependencies, source));
  return files
    .flatMap(({ messages }) => messages)
    .filter(({ ruleId }) => ruleId.endsWith(rule))
    .map(({ message }) => message);
}

test.each([
  ['7.6.18', 0],
  ['8.4.7', 2],
])('in Nest %s, a class and its name as tokens give %i findings', async (version, count) => {
  const source = `import { Inject, Injectable, Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    @Injectable() class Users {}
    class Config {}
    @Module({ providers: [Users, { provide: 'Config', useValue: {} }], exports: [Users, 'Config'] }) class Shared {}
    @Injectable() class Auth { constructor(@Inject('Users') users: Users, config: Config) {} }
    @Module({ imports: [Shared], providers: [Auth] }) class App {}
    NestFactory.create(App);`;
  expect(await findings('no-unresolved-dependency', { '@nestjs/common': version }, source)).toHaveLength(count);
});

test.each([
  ['10.3.8', [expect.stringContaining('with no token works only on a field')]],
  ['10.3.9', []],
])('in Nest %s, @Inject() on a parameter', async (version, expected) => {
  const source = `import { Inject, Injectable } from '@nestjs/common';
    class Db {}
    @Injectable() export class Orders { constructor(@Inject() db: Db) {} }`;
  expect(await findings('no-ineffective-injection', { '@nestjs/common': version }, source)).toEqual(expected);
});

test.each([
  ['6.0.1', '', [expect.stringMatching(/EventEmitter lacks.*skipBaseClassChecks/)]],
  ['6.0.1', 'decorate(injectable(), EventEmitter);', []],
  ['6.2.2', '', []],
])('in Inversify %s, a base with no marker %s', async (inversify, more, expected) => {
  const source = `import { EventEmitter } from 'node:events';
    import { Container, decorate, injectable } from 'inversify';
    ${more}
    @injectable() class Bus extends EventEmitter {}
    new Container().bind(Bus).toSelf();`;
  expect(await findings('no-ineffective-injection', { inversify }, source)).toEqual(expected);
});

test.each([
  ['7.5.0', 'Add `@injectFromBase()` to each of Leaf, Middle.'],
  ['7.8.0', 'Add `@injectFromHierarchy()`.'],
])('advice for Inversify %s names what it exports', async (inversify, advice) => {
  const source = `import { Container, inject, injectable } from 'inversify';
    @injectable() class Root { @inject('zone') zone: string; }
    @injectable() class Middle extends Root {}
    @injectable() class Leaf extends Middle {}
    new Container().bind(Leaf).toSelf();`;
  expect(await findings('no-ineffective-injection', { inversify }, source)).toContainEqual(
    expect.stringContaining(advice),
  );
});
