import { expect, test } from 'vitest';
import { check } from './eslint';
import { layOut } from './projects';

const FILES = {
  'tokens.ts': "export const CLOCK = Symbol.for('clock');",
  'quartz.ts': `import { provide } from 'inversify-binding-decorators'; import { CLOCK } from './tokens';
    @provide(CLOCK) export class Quartz {}`,
  'alarm.ts': `import { inject, injectable } from 'inversify'; import { CLOCK } from './tokens';
    @injectable() export class Alarm { constructor(@inject(CLOCK) readonly clock: object) {} }`,
  'all.ts': "export * from './quartz';",
};

const main = (loading: string): string => `import { Container } from 'inversify';
  import { buildProviderModule } from 'inversify-binding-decorators'; import { Alarm } from './alarm';
  ${loading}
  const container = new Container(); container.load(buildProviderModule()); container.bind(Alarm).toSelf();`;

test.for([
  ['', true],
  ["import type { Quartz } from './quartz';", true],
  ["import './quartz';", false],
  ["import './all';", false],
  ["require('./quartz');", false],
  ['for (const name of process.argv) require(`./${name}`);', false],
  ["import loadAll from 'require-all'; loadAll(__dirname);", false],
] as const)('a @provide class needs its file loaded: %s', ([loading, isReported]) => {
  const root = layOut('inversify6', { files: { ...FILES, 'main.ts': main(loading) } });
  const found = check(root, 'wiring').files.flatMap(({ messages }) => messages.map(({ message }) => message));
  expect(found).toEqual(isReported ? [expect.stringContaining('nothing loads quartz.ts')] : []);
});
