// The files of a random program: its services, their registrations, and a main.ts that calls them in two requests.
import { callOf, fileOf, importOf, serviceText, testText, tokenOf } from './classes';
import { offered, reaches } from './link';

const lines = (...parts) => `${parts.flat().filter(Boolean).join('\n')}\n`;

function nestModules({ services, needs }) {
  const membersOf = (module) =>
    services.filter(
      (each) =>
        each.module === module || (each.isListedTwice && !each.isController && (each.module + 1) % 3 === module),
    );
  const neededBy = (module) =>
    membersOf(module)
      .flatMap(needs)
      .filter((each) => !membersOf(module).includes(each));
  const importsOf = (module) => [...new Set(neededBy(module).map((each) => each.module))];
  const modules = [...new Set(services.map(({ module }) => module))];
  const importModule = (module) => `import { Part${module}Module } from './part${module}.module';`;
  const files = modules.map((module) => {
    const own = membersOf(module);
    const providers = own.filter(({ isController }) => !isController);
    const lists = {
      imports: importsOf(module).map((other) =>
        reaches(other, module, importsOf) ? `forwardRef(() => Part${other}Module)` : `Part${other}Module`,
      ),
      controllers: own.filter(({ isController }) => isController).map(({ name }) => name),
      providers: [
        ...providers.map(({ id, name, hasOtherToken }) =>
          hasOtherToken ? `{ provide: '${id}', useClass: ${name} }` : name,
        ),
        "{ provide: 'prefix', useValue: 'live' }",
      ],
      exports: providers
        .filter((each) => modules.some((other) => each.module === module && neededBy(other).includes(each)))
        .map((each) => tokenOf(each, 'nest')),
    };
    const entries = Object.entries(lists).flatMap(([key, items]) =>
      items.length > 0 ? `  ${key}: [${items.join(', ')}],` : [],
    );
    const names = importsOf(module).some((other) => reaches(other, module, importsOf))
      ? 'Module, forwardRef'
      : 'Module';
    const imports = [
      `import { ${names} } from '@nestjs/common';`,
      ...own.map(importOf),
      ...importsOf(module).map(importModule),
    ];
    return [
      `part${module}.module.ts`,
      lines(imports, '\n@Module({', entries, '})', `export class Part${module}Module {}`),
    ];
  });
  const root = `\n@Module({ imports: [${modules.map((each) => `Part${each}Module`).join(', ')}] })`;
  return {
    ...Object.fromEntries(files),
    'app.module.ts': lines(modules.map(importModule), root, 'export class AppModule {}'),
  };
}

/** For each container: more `files`, and for main.ts its `imports`, how it `starts`, and how it `gets` a token. */
const WIRING = {
  nest: (program) => ({
    files: nestModules(program),
    imports: ["import { AppModule } from './app.module';"],
    starts: [
      'const app = await NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });',
    ],
    gets: (token) => `await app.resolve(${token}, request, { strict: false })`,
  }),
  inversify: ({ services, registersOtherwise }) => ({
    files: {
      'tokens.ts': lines(
        'export const TYPES = {',
        services.map(({ name }) => `  ${name}: Symbol('${name}'),`),
        '};',
      ),
    },
    imports: ["import { TYPES } from './tokens';"],
    starts: [
      `const container = new Container(${registersOtherwise ? "{ defaultScope: 'Singleton' }" : ''});`,
      "container.bind('prefix').toConstantValue('live');",
      ...services.map(({ name, scope, hasOtherToken }) => {
        const isDefault = scope === (registersOtherwise ? 'singleton' : 'transient');
        const target = hasOtherToken ? `bind<${name}>(TYPES.${name}).to(${name})` : `bind(${name}).toSelf()`;
        return `container.${target}${isDefault ? '' : `.in${scope[0].toUpperCase()}${scope.slice(1)}Scope()`};`;
      }),
    ],
    gets: (token) => `container.get(${token})`,
  }),
  typedi: () => ({ starts: ["Container.set('prefix', 'live');"], gets: (token) => `Container.get(${token})` }),
  tsyringe: ({ services, registersOtherwise }) => ({
    starts: [
      "container.register('prefix', { useValue: 'live' });",
      ...services.map(({ id, name, scope, hasOtherToken }) => {
        if (scope === 'transient') return hasOtherToken && `container.register('${id}', { useClass: ${name} });`;
        if (hasOtherToken) return `container.registerSingleton('${id}', ${name});`;
        return registersOtherwise && `container.registerSingleton(${name});`;
      }),
    ],
    gets: (token) => `container.resolve(${token})`,
  }),
  angular: ({ services, registersOtherwise }) => {
    // What an application's bootstrap does to make an injector the root.
    const providers = registersOtherwise
      ? ["{ provide: ɵINJECTOR_SCOPE, useValue: 'root' }"]
      : services.map(({ name }) => name);
    return {
      files: { 'tokens.ts': "export const PREFIX = new InjectionToken<string>('prefix');\n" },
      imports: ["import { ɵINJECTOR_SCOPE } from '@angular/core';", "import { PREFIX } from './tokens';"],
      starts: [
        `const root = Injector.create({ providers: [${providers.join(', ')}, { provide: PREFIX, useValue: 'live' }] });`,
      ],
      gets: (token) => `root.get(${token})`,
    };
  },
};

export function render(program) {
  const { services, family } = program;
  const { files, imports = [], starts, gets } = WIRING[family](program);
  const calls = services.toReversed().flatMap((service, index) => {
    const called = offered(service).filter(({ isCalledByMain }) => isCalledByMain || index === 0);
    if (called.length === 0) return [];
    return [
      `const ${service.id}: ${service.name} = ${gets(tokenOf(service, family))};`,
      ...called.map((method) => `console.log(await ${callOf(service.id, method, 3)});`),
    ];
  });
  const indented = (depth, texts) => texts.filter(Boolean).map((text) => ' '.repeat(depth) + text);
  const tests = services.map((service) => [`${fileOf(service)}.spec.ts`, testText(service)]);
  return {
    ...Object.fromEntries(services.map((service) => [`${fileOf(service)}.ts`, serviceText(service, program)])),
    ...Object.fromEntries(tests.filter(([, text]) => text)),
    ...files,
    'main.ts': lines(
      `import '${family === 'angular' ? '@angular/compiler' : 'reflect-metadata'}';`,
      imports,
      services.map(importOf),
      '\nexport async function main() {',
      indented(2, starts),
      "  console.log('started');",
      '  for (const request of [{ id: 1 }, { id: 2 }]) {',
      indented(4, calls),
      '  }\n}',
    ),
  };
}
