// Declarations to files, with their imports and barrels.
import path from 'node:path';

const CHECK = `export function need(...values: unknown[]) {
  if (values.includes(undefined)) throw new Error('A dependency is undefined.');
}`;

/**
 * A declaration has a `name`, its `file` and its `code`. `typeOnly` lists the names that its file imports as types.
 * `packages` maps a package to its exports. `barrels` says who imports through a folder's index: `nobody`, files in
 * `others` of the folders, or `everyone`, which makes cycles.
 */
export function toFiles(declarations, { random, packages, barrels, suffix }) {
  const all = [...declarations, { name: 'need', file: 'need', code: CHECK }];
  const homes = new Map(all.map(({ name, file }) => [name, file]));
  const names = [...new Set(all.map(({ file }) => file))];
  const packageOf = (name) => Object.keys(packages).find((each) => packages[each].split(' ').includes(name));

  function specifier(from, to) {
    const [here, there] = [from, to].map(path.posix.dirname);
    const usesBarrel = there !== '.' && (here === there ? barrels === 'everyone' : barrels !== 'nobody');
    const target = usesBarrel && random.chance(70) ? `${there}/index` : to;
    return `./${path.posix.relative(here, target)}${suffix}`.replace('./../', '../');
  }

  function textOf(file) {
    const own = all.filter((each) => each.file === file);
    const code = own.map((each) => each.code).join('\n');
    const used = new Set(code.replace(/'[^']*'/g, '').match(/(?<![\w]\.)\b\w+/g));
    const imports = random.shuffled([...used]).flatMap((name) => {
      const home = homes.get(name);
      if (!home) return packageOf(name) ? `import { ${name} } from '${packageOf(name)}';` : [];
      if (home === file) return [];
      const keyword = own.some(({ typeOnly }) => typeOnly?.includes(name)) ? 'import type' : 'import';
      const clause = all.find((each) => each.name === name).isDefault ? name : `{ ${name} }`;
      return `${keyword} ${clause} from '${specifier(file, home)}';`;
    });
    return `${imports.join('\n')}\n${code}\n`;
  }

  const files = Object.fromEntries(names.map((file) => [`${file}.ts`, textOf(file)]));
  for (const file of barrels === 'nobody' ? [] : random.shuffled(names)) {
    const { dir, base } = path.posix.parse(file);
    if (dir) files[`${dir}/index.ts`] = `${files[`${dir}/index.ts`] ?? ''}export * from './${base}${suffix}';\n`;
  }
  return files;
}

/** A class that throws where a required dependency does not arrive, so that a silent fault fails the start too. */
export function classBody(points, hook) {
  const written = (isField) =>
    points.flatMap((point, index) =>
      point.isField === isField ? `${point.decorators}readonly d${index}${isField ? '!' : ''}: ${point.type}` : [],
    );
  const required = points.flatMap(({ isOptional, hasItems }, index) =>
    isOptional ? [] : hasItems ? `(this.d${index} as unknown[])[0]` : `this.d${index}`,
  );
  return [
    ...written(true).map((field) => `${field};`),
    `constructor(${written(false).join(', ')}) {}`,
    `${hook}() { need(${required.join(', ')}); }`,
  ]
    .map((line) => `  ${line}\n`)
    .join('');
}
