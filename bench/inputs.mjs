// The projects that the benchmark runs on: a real library from npm, copies of it, and generated extremes.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const LIBRARY = '@theia/core';
const PACKAGES = { [LIBRARY]: '1.75.0', inversify: '6.2.2' };
const TSCONFIG = {
  compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, useDefineForClassFields: false },
};

// Outside the checkout, whose .gitignore and package.json would otherwise apply.
const home = path.join(os.tmpdir(), 'di-migrate-bench');

function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

function project(name, dependencies, files = {}) {
  const folder = path.join(home, 'projects', name);
  fs.rmSync(folder, { recursive: true, force: true });
  write(folder, { 'package.json': { name, private: true, dependencies }, 'tsconfig.json': TSCONFIG, ...files });
  // The packages lie further up, but facts are cached only in a project's own folder for them.
  fs.mkdirSync(path.join(folder, 'node_modules'));
  return folder;
}

function installedSources() {
  const installed = path.join(home, 'node_modules', LIBRARY);
  if (!fs.existsSync(path.join(home, 'package-lock.json'))) {
    write(home, { 'package.json': { private: true, dependencies: PACKAGES } });
    const args = ['install', '--ignore-scripts', '--no-audit', '--no-fund'];
    execFileSync('npm', args, { cwd: home, stdio: 'ignore', shell: process.platform === 'win32' });
  }
  return path.join(installed, 'src');
}

/** The library's sources, about 90,000 lines, `count` times over. */
export function copiesOfLibrary(count) {
  const sources = installedSources();
  const folder = project(`copies-${count}`, PACKAGES);
  for (let copy = 0; copy < count; copy++)
    fs.cpSync(sources, path.join(folder, 'src', `copy${copy}`), { recursive: true });
  return folder;
}

function generated(name, dependencies, size, source) {
  return project(
    name,
    dependencies,
    Object.fromEntries(Array.from({ length: size }, (_, index) => [`src/c${index}.ts`, source(index)])),
  );
}

/** Each class extends the one before and has a constructor, so the root's field must be handed all the way down. */
export function deepHierarchy(depth) {
  return generated(`depth-${depth}`, { inversify: PACKAGES.inversify }, depth, (index) =>
    index === 0
      ? `import { inject, injectable } from 'inversify';\n@injectable()\nexport class C0 {\n  @inject('url') url!: string;\n}\n`
      : `import { injectable } from 'inversify';\nimport { C${index - 1} } from './c${index - 1}';\n` +
        `@injectable()\nexport class C${index} extends C${index - 1} {\n  constructor() {\n    super();\n  }\n}\n`,
  );
}

export function longCycle(length) {
  return generated(`cycle-${length}`, { typedi: '0.10.0' }, length, (index) => {
    const next = `C${(index + 1) % length}`;
    return (
      `import { Inject, Service } from 'typedi';\nimport { ${next} } from './${next.toLowerCase()}';\n` +
      `@Service()\nexport class C${index} {\n  @Inject(() => ${next}) next!: unknown;\n}\n`
    );
  });
}

/** Each Nest service injects up to eight others, scattered over the project, so nearly all lie on one cycle. */
export function denseCycles(size) {
  let seed = 1;
  const anyClass = () => (seed = (seed * 48271) % 2147483647) % size;
  return generated(`dense-${size}`, { '@nestjs/common': '11.0.0' }, size, (index) => {
    const others = [...new Set(Array.from({ length: 8 }, anyClass))].filter((other) => other !== index);
    return [
      `import { Inject, Injectable, forwardRef } from '@nestjs/common';`,
      ...others.map((other) => `import { C${other} } from './c${other}';`),
      `@Injectable()\nexport class C${index} {`,
      ...others.map((other) => `  @Inject(forwardRef(() => C${other})) c${other}!: C${other};`),
      '}\n',
    ].join('\n');
  });
}

/** Each Nest module imports and exports again up to ten of the fifty before it. */
export function reexportingModules(size) {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  return generated(`modules-${size}`, { '@nestjs/common': '11.0.0' }, size, (index) => {
    const others = [
      ...new Set(Array.from({ length: Math.min(index, 10) }, () => index - 1 - below(Math.min(index, 50)))),
    ];
    const modules = others.map((other) => `M${other}`);
    return [
      `import { Inject, Injectable, Module } from '@nestjs/common';`,
      ...others.map((other) => `import { C${other}, M${other} } from './c${other}';`),
      `@Injectable()\nexport class C${index} {`,
      ...others.slice(0, 3).map((other) => `  @Inject() c${other}!: C${other};`),
      `}\n@Module({ imports: [${modules}], providers: [C${index}], exports: [${[`C${index}`, ...modules]}] })`,
      `export class M${index} {}\n`,
    ].join('\n');
  });
}

export function countLines(folder) {
  const files = fs.readdirSync(path.join(folder, 'src'), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  return files.reduce(
    (sum, file) => sum + fs.readFileSync(path.join(folder, 'src', file), 'utf8').split('\n').length,
    0,
  );
}
