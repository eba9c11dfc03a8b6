// Completes a test's program: the imports that it leaves out, the stock services, and a main.ts.
import path from 'node:path';
import { setUpFor } from './compilers';
import { dependenciesOf } from './containers';
import { dialectOf } from './dialects';
import { isSource } from './sources';

const STOCK_SERVICES = ['Db', 'Mailer', 'Clock'];

const COMPILER_OPTIONS = {
  target: 'ES2022',
  module: 'nodenext',
  lib: ['ES2022'],
  types: [],
  strict: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
  skipLibCheck: true,
};

/** Takes the test's own indentation off a template literal. Text that does not start with a line break is kept. */
export function dedent(text) {
  const indent = /^\n( *)/.exec(text)?.[1];
  return indent === undefined ? text : `${text.replaceAll(`\n${indent}`, '\n').trim()}\n`;
}

function specifier(from, to, type) {
  const relative = path.posix.relative(path.posix.dirname(from), to).replace(/^(?!\.)/, './');
  return relative.replace(/\.([cm]?)tsx?$/, (_, kind) => (kind || type === 'module' ? `.${kind}js` : ''));
}

function withImports(text, exports) {
  const code = text.replace(/\/\/.*|\/\*[^]*?\*\/|'.*?'/g, '');
  const isMissing = (name) =>
    new RegExp(`(?<![\\w.#])${name}\\b(?![!?]?:)`).test(code) &&
    !new RegExp(
      `(import[^;]*?[{,]\\s*(type )?|(class|const|let|function|interface|type|as) )${name}\\b(?=[\\s,<(:])`,
    ).test(code.replace(/\bas \w+(?=[,;)])(?![^{]*\} from)/g, ''));
  const lines = Object.entries(exports).flatMap(([from, names]) => {
    const missing = names.split(/\s+/).filter(isMissing);
    return missing.length > 0 ? [`import { ${missing.join(', ')} } from '${from}';\n`] : [];
  });
  return lines.length > 0 ? `${lines.join('')}${text.startsWith('import') ? '' : '\n'}${text}` : text;
}

function mainFor(files, { container, build, values = {}, type }) {
  const sources = Object.entries(files).filter(([file]) => isSource(file));
  const homes = sources.flatMap(([file, text]) =>
    [...text.matchAll(/\bexport (?:@\w+\(\) )?class (\w+)/g)].map(([, name]) => ({ name, file })),
  );
  const built = homes.filter(({ name, file }) => build?.includes(name) ?? file !== 'services.ts');
  const classes = [...new Set([...homes.filter(({ file }) => file === 'services.ts'), ...built])];
  const tests = sources.filter(([file]) => /\.(spec|test)\./.test(file));
  const dialect = dialectOf(container);
  return `import '${dialect.preload}';
    ${classes.map(({ name, file }) => `import { ${name} } from '${specifier('main.ts', file, type)}';`).join('\n')}
    ${tests.map(([file]) => `import '${specifier('main.ts', file, type)}';`).join('\n')}
    export async function main() {
      ${dialect.start(
        classes.map(({ name }) => name),
        Object.entries(values),
      )}
      // Dependents first, so that it is they who cause their dependencies to be built.
      const seen: unknown[] = [];
      for (const token of [${built
        .map(({ name }) => name)
        .reverse()
        .join(', ')}]) {
        const made: any = await get(token);
        seen.unshift('run' in made ? await made.run() : made);
      }
      return seen;
    }`;
}

/** Every file of the project, by its relative path. */
export function completeProgram(spec) {
  const { container, source, type = 'commonjs', compilerOptions, manifest, verbatim = [] } = spec;
  const dialect = dialectOf(container);
  const given = Object.entries({ ...(source && { 'app.ts': source }), ...spec.files });
  const files = Object.fromEntries(given.map(([file, text]) => [file, dedent(text)]));
  const stock = STOCK_SERVICES.filter((name) => given.some(([, text]) => new RegExp(`\\b${name}\\b`).test(text)));
  if (stock.length > 0)
    files['services.ts'] ??= stock
      .map((name) => `@Injectable()\nexport class ${name} {\n  readonly kind = '${name.toLowerCase()}';\n}\n`)
      .join('\n');
  files['main.ts'] ??= mainFor(files, spec);
  for (const file of Object.keys(files).filter((each) => isSource(each) && !verbatim.includes(each))) {
    const services = { [specifier(file, 'services.ts', type)]: STOCK_SERVICES.join(' ') };
    files[file] = withImports(dialect.respell(files[file]), { ...dialect.exports, ...services });
  }
  // Checking the calls that start the container would take a quarter of each test's time.
  if (!spec.files?.['main.ts']) files['main.ts'] = `// @ts-nocheck\n${files['main.ts']}`;
  const options = { ...COMPILER_OPTIONS, ...compilerOptions };
  const setUp = setUpFor(spec, options);
  return {
    'package.json': JSON.stringify({
      name: 'app',
      private: true,
      type,
      dependencies: dependenciesOf(container),
      ...setUp.manifest,
      ...manifest,
    }),
    'tsconfig.json': JSON.stringify({ compilerOptions: options }),
    ...setUp.files,
    ...files,
  };
}
