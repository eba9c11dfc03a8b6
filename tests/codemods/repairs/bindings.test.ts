import { leaves, repairs, service } from './repairs';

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
