import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { RULES } from '../../rules/all';
import { plugin } from '../../rules/plugin';
import { idOf } from '../../rules/rule';
import { check } from './eslint';
import { type ContainerName, layOut } from './projects';

const ROOT = path.resolve(__dirname, '../..');

/** An example runs on the container that it imports. */
const CONTAINERS: [module: string, ContainerName][] = [
  ['inversify', 'inversify7'],
  ['typedi', 'typedi'],
  ['tsyringe', 'tsyringe'],
  ['@loopback/core', 'loopback'],
  ['@midwayjs/core', 'midway4'],
  ['@tsed/di', 'tsed'],
  ['@angular/core', 'angular'],
  ['@nestjs/common', 'nest11'],
];

/** Each TypeScript block under the heading is a project of one file. */
function examples(name: string, heading: string): string[] {
  const sections = fs.readFileSync(path.join(ROOT, `docs/rules/${name}.md`), 'utf8').split(/^## /m);
  const section = sections.find((each) => each.startsWith(heading)) ?? '';
  return Array.from(section.matchAll(/^```ts\r?\n([^]*?)^```/gm), ([, code]) => code);
}

function rulesBrokenBy(code: string): string[] {
  const [, container] = CONTAINERS.find(([module]) => code.includes(`from '${module}'`))!;
  const [{ messages }] = check(layOut(container, { files: { 'src/example.ts': code } })).files;
  return messages.map(({ ruleId }) => ruleId);
}

describe.each(RULES)('the page of $name', (rule) => {
  it('shows wrong code that the rule reports', () => {
    const wrong = examples(rule.name, 'Wrong');
    expect(wrong).not.toEqual([]);
    for (const code of wrong) expect(rulesBrokenBy(code), code).toContain(idOf(rule));
  });

  it('shows right code that the rule accepts', () => {
    const right = examples(rule.name, 'Right');
    expect(right).not.toEqual([]);
    for (const code of right) expect(rulesBrokenBy(code), code).not.toContain(idOf(rule));
  });
});

describe('the plugin', () => {
  const names = RULES.map(({ name }) => name);
  const listed = (folder: string, ending: string): string[] =>
    fs
      .readdirSync(path.join(ROOT, folder))
      .flatMap((file) => (file.endsWith(ending) ? [file.slice(0, -ending.length)] : []));

  it('exports every rule, each with a test and a page', () => {
    const defined = listed('rules', '.ts').filter((name) =>
      fs.readFileSync(path.join(ROOT, `rules/${name}.ts`), 'utf8').includes('= defineRule('),
    );
    expect(Object.keys(plugin.rules)).toEqual(defined.sort());
    expect(listed('docs/rules', '.md').sort()).toEqual(names);
    expect(listed('tests/rules', '.test.ts')).toEqual(expect.arrayContaining(names));
  });

  it('is named as its package is', () => {
    const { name, version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
    expect(plugin.meta).toEqual({ name, version, namespace: name });
  });

  it('gives each rule the address of its page', () => {
    for (const [name, { meta }] of Object.entries(plugin.rules))
      expect(fs.readFileSync(new URL(meta.docs.url), 'utf8').split('\n')[0]).toContain(name);
  });

  it.for(['recommended', 'strict', 'wiring'] as const)('has the %s preset for .eslintrc too', (preset) => {
    expect(plugin.configs[`legacy-${preset}`]).toEqual({
      plugins: ['di-migrate'],
      rules: plugin.configs[preset].rules,
    });
  });

  it('has presets that only register it and set severities', () => {
    const { recommended, strict } = plugin.configs;
    expect(strict).toEqual({
      name: 'di-migrate/strict',
      plugins: { 'di-migrate': plugin },
      rules: Object.fromEntries(RULES.map((rule) => [idOf(rule), 'error'])),
    });
    expect(recommended.plugins['di-migrate']).toBe(plugin);
    expect(recommended.rules).toMatchObject({
      'di-migrate/no-field-injection': 'error',
      'di-migrate/max-dependencies': 'warn',
    });
    expect(recommended.rules).not.toHaveProperty('di-migrate/prefer-token-constant');
  });
});
