import { validModuleMetadata } from '../../rules/valid-module-metadata';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const HEAD = `import { Controller, Injectable, Module, forwardRef } from '@nestjs/common';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { generated } from 'elsewhere';
@Injectable() export class Db {}
@Controller() export class Routes {}
`;
const SHARED = `${HEAD}@Module({ providers: [Db], exports: [Db] }) export class DbModule {}\n`;
const PRIVATE = `${HEAD}@Module({ providers: [Db] }) export class DbModule {}\n`;
const shop = (lists: string): string => `@Module({ ${lists} }) export class ShopModule {}`;

const NEST_7 = { manifest: { dependencies: { '@nestjs/common': '7.6.18', '@nestjs/core': '7.6.18' } } };
const ORDERS = '@Injectable() export class Orders { constructor(db: Db) {} }\n';

testRule(validModuleMetadata, {
  valid: [
    valid(
      "a package's service that is listed",
      'nest11',
      HEAD + shop('providers: [ConfigService], exports: [ConfigService]'),
    ),
    valid(
      "a package's module that a call may give",
      'nest11',
      HEAD + shop('imports: [generated()], exports: [ConfigModule]'),
    ),
    valid('a module that is passed on', 'nest11', SHARED + shop('imports: [DbModule], exports: [DbModule]')),
    valid('a forward reference', 'nest11', SHARED + shop('imports: [forwardRef(() => DbModule)], exports: [DbModule]')),
    valid("a package's module", 'nest11', HEAD + shop('imports: [ConfigModule.forRoot()], exports: [ConfigModule]')),
    valid('providers that cannot be read', 'nest11', HEAD + shop('providers: [...generated()], exports: [Db]')),
    valid('an import that cannot be read', 'nest11', SHARED + shop('imports: [generated()], exports: [DbModule]')),
    valid(
      'a provider object',
      'nest11',
      `${HEAD}const url = { provide: 'url', useValue: '' };${shop("providers: [url], exports: [url, 'url']")}`,
    ),
    valid(
      'a provider that a variant adds',
      'nest11',
      `${HEAD}@Module({ exports: [Db] }) export class DbModule {
        static forRoot() { return { module: DbModule, providers: [Db] }; }
      }`,
    ),
    valid(
      'a provider that is pushed later',
      'nest11',
      `${HEAD}@Module({}) export class DbModule {
        static forRoot() {
          const made = { module: DbModule, providers: [], exports: [Db] };
          made.providers.push(Db);
          return made;
        }
      }`,
    ),
    valid('a version that only warns', 'nest10', SHARED + shop('imports: [Db]'), {
      manifest: { dependencies: { '@nestjs/common': '8.4.7', '@nestjs/core': '8.4.7' } },
    }),
    valid(
      'a module that the application does not load',
      'nest11',
      `${SHARED + shop('imports: [Db]')} @Module({}) class AppModule {} generated(AppModule);`,
    ),
    valid(
      'a service that Nest 7 can build as a module',
      'nest10',
      `import { Global } from '@nestjs/common';
      ${SHARED.replace('@Module', '@Global() @Module')}${ORDERS}${shop('imports: [DbModule, Orders]')}`,
      NEST_7,
    ),
  ],
  invalid: [
    invalid("a library's service that its user lists", 'nest11', HEAD + shop('imports: [«Db»]'), ['moveToList'], {
      manifest: { name: 'kit' },
      files: {
        'apps/api/package.json': '{ "name": "api", "dependencies": { "kit": "*" } }',
        'apps/api/api.ts': `import { Module } from '@nestjs/common'; import { Db } from '../../src/subject';
          @Module({ providers: [Db], exports: [Db] }) export class Api {}`,
      },
    }),
    invalid(
      'a service with no class decorator',
      'nest11',
      `import { Inject } from '@nestjs/common';
      ${SHARED}export class Orders { constructor(@Inject(Db) db: Db) {} }${shop('imports: [DbModule, «Orders»]')}`,
      ['moveToList'],
    ),
    invalid(
      'a service that Nest 7 cannot build as a module',
      'nest10',
      SHARED + ORDERS + shop('imports: [DbModule, «Orders»]'),
      ['moveToList'],
      NEST_7,
    ),
    invalid("a package's service among the imports", 'nest11', HEAD + shop('imports: [«ConfigService»]'), [
      'importOwner',
    ]),
    invalid(
      "a package's service among the exports",
      'nest11',
      HEAD + shop('imports: [ConfigModule.forRoot()], exports: [«ConfigService»]'),
      ['exportOwner'],
    ),
    invalid("a package's module that is not imported", 'nest11', HEAD + shop('exports: [«ConfigModule»]'), [
      'importExported',
    ]),
    invalid(
      'a testing module',
      'nest11',
      "import { Test } from '@nestjs/testing'; import { Db } from './db'; Test.createTestingModule({ imports: [«Db»] });",
      ['importOwner'],
      { file: 'src/db.spec.ts', files: { 'src/db.ts': SHARED } },
    ),
    invalid('a service with a module', 'nest11', SHARED + shop('imports: [«Db»]'), [
      {
        messageId: 'importOwner',
        data: { token: 'Db', module: 'ShopModule', provider: 'DbModule', container: 'Nest' },
      },
    ]),
    invalid('a private service', 'nest10', PRIVATE + shop('imports: [«forwardRef(() => Db)»]'), ['shareOwner']),
    invalid('classes with no module', 'nest12', HEAD + shop('imports: [«Db», ...(generated ? [«Routes»] : [])]'), [
      'moveToList',
      'moveToList',
    ]),
    invalid('its own service', 'nest11', HEAD + shop('imports: [«Db»], providers: [Db]'), ['removeImport']),
    invalid(
      'a module that is marked as a service',
      'nest11',
      `${HEAD}@Injectable() @Module({}) class Both {}${shop('imports: [«Both»]')}`,
      ['markedModule'],
    ),
    invalid("an import's service", 'nest11', SHARED + shop('imports: [DbModule], exports: [«Db»]'), ['exportOwner']),
    invalid('a module that is not imported', 'nest11', SHARED + shop('exports: [«DbModule»]'), ['importExported']),
    invalid("another module's service", 'nest11', PRIVATE + shop('exports: [«Db»]'), ['removeExport']),
    invalid('tokens with no provider', 'nest11', HEAD + shop("imports: [ConfigModule], exports: [«Db», «'url'»]"), [
      'provideExported',
      'provideExported',
    ]),
    invalid(
      'a variant',
      'nest11',
      `${HEAD}@Module({}) export class DbModule { static forRoot() { return { module: DbModule, exports: [«Db»] }; } }`,
      ['provideExported'],
    ),
  ],
});
