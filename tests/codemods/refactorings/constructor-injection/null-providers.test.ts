// Nest skips a member whose provider gives null, and passes the null to a parameter.
import { migrates } from '../../../harness';

const FROM_CONFIG = "{ provide: 'url', useFactory: (config: Config) => config.url(), inject: [Config] }";
const ALIAS = "{ provide: 'url', useExisting: 'first' }, { provide: 'first', useExisting: 'second' }";

const program = ({ member, method = '', head = '', providers = FROM_CONFIG }) => ({
  on: 'nest11',
  files: {
    'main.ts': `
      import 'reflect-metadata';

      type Maybe<T> = T | null;
      ${head}

      @Injectable()
      class Config {
        isOff = true;
        ${method}
      }

      @Injectable()
      class Http {
        @Inject('url') ${member};
      }

      @Module({ providers: [Http, Config, ${providers}] })
      class App {}

      export async function main() {
        const app = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
        return [app.get(Http).url];
      }`,
  },
});

const KEPT = {
  'through aliases': { member: "url = 'local'", providers: `${ALIAS}, { provide: 'second', useValue: null }` },
  'as the value of a nullable option': {
    member: 'url!: string',
    providers:
      "...((options: { url: string | null }) => [{ provide: 'url', useValue: options.url }])(JSON.parse('{\"url\":null}'))",
  },
  "by its provider's type": {
    member: 'url!: string',
    head: `import type { FactoryProvider } from '@nestjs/common';
      const URL: FactoryProvider<Maybe<string>> = { provide: 'url', useFactory: () => JSON.parse('null') };`,
    providers: 'URL',
  },
  'under a type alias': { member: 'url!: string', method: 'url(): Maybe<string> { return null; }' },
  'under many type aliases': {
    member: 'url!: string',
    head: 'type Same<T> = T; type A = Same<string | null>; type B = A; type C = B; type D = C; type E = D; type F = E;',
    method: "url(): F { return JSON.parse('null'); }",
  },
  'through many calls, in the first arm of a conditional': {
    member: 'url!: string',
    head: 'const a = () => null, b = () => a(), c = () => b(), d = () => c(), e = () => d(), f = () => e();',
    method: "url() { return this.isOff ? f() : 'a'; }",
  },
  "that the member's type alias expects": {
    member: 'url!: Maybe<string>',
    method: "url() { return JSON.parse('null'); }",
  },
  'from a method with no stated type': { member: 'url!: string', method: "url() { return this.isOff ? null : 'a'; }" },
};

for (const [how, parts] of Object.entries(KEPT))
  migrates(`keeps a member that may get null ${how}`, { ...program(parts), keeps: { 'Http.url': 'absent-value' } });

migrates('keeps a member whose type a subclass makes nullable', {
  ...program({
    head: "class Base<T> { @Inject('proxy') proxy!: T; } @Injectable() class Client extends Base<string | null> {}",
    member: 'url!: string',
    providers: "Client, { provide: 'url', useValue: 'a' }, { provide: 'proxy', useFactory: () => JSON.parse('null') }",
  }),
  converts: 'Http.url',
  keeps: { 'Base.proxy': 'absent-value' },
});

const MOVED = {
  'an alias leads to a value': { member: 'url!: string', providers: `${ALIAS}, { provide: 'second', useValue: 'a' }` },
  'a default stands in for the null behind an alias': {
    member: "url = 'local'",
    providers: `${ALIAS}, { provide: 'second', useFactory: () => JSON.parse('null') }`,
  },
  'the method falls back': {
    member: 'url!: string',
    method: "stored: Maybe<string> = null; url() { return this.stored ?? 'a'; }",
  },
};

for (const [where, parts] of Object.entries(MOVED))
  migrates(`moves a member where ${where}`, { ...program(parts), converts: 'Http.url' });
