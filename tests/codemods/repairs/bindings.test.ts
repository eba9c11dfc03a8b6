import { expect, test } from 'vitest';
import { fix, leaves, leftIn, programOf, repairs, service } from './repairs';

const main = (bindings) => `import 'reflect-metadata';
import { Letter } from './letter';
export function main() {
  const container = new Container();
  ${bindings}
  container.get(Letter);
}`;
const NEWS = { Renderer: service(), Letter: service('@inject(Renderer) readonly renderer: Renderer') };
const BY_SYMBOL = {
  TYPES: "export const TYPES = { Format: Symbol('Format') };\nexport interface Format {}",
  Html: "import type { Format } from './types';\n@injectable()\nclass _ implements Format {}",
  Letter: `import type { Format } from './types';\n${service('@inject(TYPES.Format) readonly format: Format')}`,
};

for (const container of ['inversify6', 'inversify8'])
  repairs(`binds a class to itself, in the scope of its consumer (${container})`, {
    container,
    classes: NEWS,
    files: { 'main.ts': main('container.bind(Letter).toSelf().inSingletonScope(); // weekly') },
    does: 'Bind Renderer.',
    contains: { 'main.ts': '// weekly\n  container.bind(Renderer).toSelf().inSingletonScope();\n' },
  });

repairs("binds a symbol to its interface's only implementation, inside a container module", {
  container: 'inversify6',
  classes: BY_SYMBOL,
  files: { 'main.ts': main('container.load(new ContainerModule((bind) => {\n    bind(Letter).toSelf();\n  }));') },
  does: 'Bind TYPES.Format to Html.',
  contains: { 'main.ts': '\n    bind(TYPES.Format).to(Html);\n' },
});

leaves('a choice between two implementations', {
  container: 'inversify7',
  classes: { ...BY_SYMBOL, Plain: BY_SYMBOL.Html },
  files: { 'main.ts': main('container.bind(Letter).toSelf();') },
});

repairs('binds what only start-up code asks for', {
  container: 'inversify7',
  classes: NEWS,
  files: {
    'main.ts': `import 'reflect-metadata';
import { Letter } from './letter';
import { Renderer } from './renderer';
const container = new Container();
container.bind(Renderer).toSelf();
container.get(Letter);
export function main() {}`,
  },
  does: 'Bind Letter.',
});

repairs('gives an alias to an implementation that is bound already', {
  container: 'inversify7',
  classes: BY_SYMBOL,
  files: {
    'main.ts': `import { Html } from './html';\n${main('container.bind(Html).toSelf();\n  container.bind(Letter).toSelf();')}`,
  },
  does: 'Bind TYPES.Format to Html.',
  contains: { 'main.ts': '(Html).toSelf();\n  container.bind(TYPES.Format).toService(Html);\n' },
});

const aliased = (call) => ({
  container: 'inversify6',
  classes: { Renderer: service(), Letter: service("@inject('page') readonly page: object") },
  files: {
    'main.ts': `import { Renderer } from './renderer';\n${main(
      `container.bind(Letter).toSelf().inSingletonScope();\n  container.${call}('page').toService(Renderer);`,
    )}`,
  },
});

repairs("binds an alias's target above the alias", {
  ...aliased('bind'),
  does: 'Bind Renderer.',
  contains: { 'main.ts': "  container.bind(Renderer).toSelf().inSingletonScope();\n  container.bind('page')" },
});

leaves('the scope of a class that replaces another binding', aliased('rebind'));

repairs('registers a token in tsyringe, as its neighbour is', {
  container: 'tsyringe',
  classes: { ...BY_SYMBOL, Letter: BY_SYMBOL.Letter.replace('@Injectable', '@injectable'), Plain: 'class _ {}' },
  files: {
    'main.ts': `import 'reflect-metadata';
import { Letter } from './letter';
import { Plain } from './plain';
container.register('plain', { useClass: Plain });
export const main = () => container.resolve(Letter);`,
  },
  does: 'Bind TYPES.Format to Html.',
  contains: { 'main.ts': '\ncontainer.register(TYPES.Format, { useClass: Html });\n' },
});

const FLUENT = "import { fluentProvide } from 'inversify-binding-decorators';\n";
const withFluent = (name) => ({
  container: 'inversify6',
  withHelpers: true,
  classes: {
    Renderer: service(),
    Html: `${FLUENT}const single = (id: string) => fluentProvide(id).inSingletonScope().whenTargetNamed('html').done();
@single('format')\nclass _ {\n  constructor(@inject(Renderer) readonly renderer: Renderer) {}\n}`,
    Letter: service(`@inject('format') @named('${name}') readonly format: object`),
  },
  files: {
    'main.ts': `import { buildProviderModule } from 'inversify-binding-decorators';\n${main(
      // The package keeps its list on `Reflect`, which outlasts a run.
      `container.load(buildProviderModule());
  Reflect.deleteMetadata('inversify-binding-decorators:provide', Reflect);
  container.bind(Letter).toSelf();`,
    ).replace('\n', "\nimport './html';\n")}`,
  },
});

repairs('binds what a class with @fluentProvide needs', { ...withFluent('html'), does: 'Bind Renderer.' });

test('reads the constraint of @fluentProvide', async () => {
  const result = await fix(programOf(withFluent('htlm')), { fix: false });
  expect(leftIn(result)).toContainEqual(expect.stringContaining("Did you mean 'html'?"));
});
