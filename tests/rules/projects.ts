// Small projects on disk, since a rule reads more than the file that it is given.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { type Files, writeFiles } from '../wiring/source/scratch';

const nest = (version: string) => ({ '@nestjs/common': version, '@nestjs/core': version });

const DEPENDENCIES = {
  nest10: nest('10.4.22'),
  nest11: nest('11.2.14'),
  nest12: nest('12.7.0'),
  inversify60: { inversify: '6.0.1' },
  inversify6: { inversify: '6.2.2' },
  inversify7: { inversify: '7.11.0' },
  inversify8: { inversify: '8.3.0' },
  typedi: { typedi: '0.10.0' },
  tsyringe: { tsyringe: '4.10.0' },
  loopback: { '@loopback/core': '7.0.15' },
  midway3: { '@midwayjs/core': '3.20.24' },
  midway4: { '@midwayjs/core': '4.0.0' },
  tsed7: { '@tsed/di': '7.71.1' },
  tsed: { '@tsed/di': '8.38.8' },
  angular: { '@angular/core': '21.2.28' },
};

export type ContainerName = keyof typeof DEPENDENCIES;

export interface Layout {
  /** Other files, by their path from the project's root. */
  files?: Files;
  /** The path of the linted file. */
  file?: string;
  compilerOptions?: object;
  /** The `di-migrate` key of `package.json`. */
  settings?: unknown;
  /** More keys for `package.json`. */
  manifest?: object;
}

const folders: string[] = [];
afterAll(() => folders.splice(0).forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** Writes a project that depends on this container, with nothing installed, and gives its root. */
export function layOut(container: ContainerName, { files, compilerOptions, settings, manifest }: Layout): string {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'di-rules-')));
  folders.push(root);
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true, useDefineForClassFields: false };
  writeFiles(root, {
    'package.json': JSON.stringify({
      name: 'app',
      private: true,
      dependencies: DEPENDENCIES[container],
      'di-migrate': settings,
      ...manifest,
    }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { target: 'ES2022', module: 'commonjs', strict: true, ...decorators, ...compilerOptions },
    }),
    ...files,
  });
  return root;
}

/** The `code` and `filename` of a RuleTester case, saved in a project of its own. */
export function inProject(
  container: ContainerName,
  code: string,
  layout: Layout = {},
): { code: string; filename: string } {
  const { file = 'src/subject.ts' } = layout;
  return {
    code,
    filename: path.join(layOut(container, { ...layout, files: { ...layout.files, [file]: code } }), file),
  };
}
