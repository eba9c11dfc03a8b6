import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { Model, openProject } from '../../../wiring/model/model';
import { layOut } from '../../rules/projects';

function barrelOf(parts: string[]) {
  const files = Object.fromEntries(parts.map((text, index) => [`part${index}.ts`, text]));
  files['index.ts'] = parts.map((_, index) => `export * from './part${index}';`).join('\n');
  const project = openProject(layOut('nest11', { files }), { live: true });
  const { symbols } = new Model(project);
  const at = (name: string) => path.join(project.root, name);
  const fileOf = (name: string) => {
    const target = symbols.exported(project.facts(at('index.ts')), name);
    return target && path.basename(target.binding.file.path);
  };
  return { project, at, fileOf };
}

test("a barrel's paths are resolved once, however many names are asked for", () => {
  const names = Array.from({ length: 50 }, (_, index) => `Part${index}`);
  const { project, fileOf } = barrelOf(names.map((name) => `export class ${name} {}`));
  const resolve = vi.spyOn(project.resolver, 'resolve');
  expect(names.map(fileOf)).toEqual(names.map((name) => `${name.toLowerCase()}.ts`));
  expect(resolve).toHaveBeenCalledTimes(names.length);
});

test('a name is followed when it moves to another file of the barrel', () => {
  const { project, at, fileOf } = barrelOf(['export class Clock {}', 'export class Bell {}']);
  expect([fileOf('Clock'), fileOf('Alarm')]).toEqual(['part0.ts', undefined]);
  project.setText(at('part0.ts'), 'export class Alarm {}');
  project.setText(at('part1.ts'), 'export class Clock {}');
  expect([fileOf('Clock'), fileOf('Alarm')]).toEqual(['part1.ts', 'part0.ts']);
});
