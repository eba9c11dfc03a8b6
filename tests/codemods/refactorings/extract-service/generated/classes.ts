// The text of a random service, and of its test. Each method returns all that it saw, so that any difference is printed.
import { at, offered } from './link';

const setInConstructor = (name, value = "'none'") => ({
  field: `private readonly ${name}: string;`,
  statement: `this.${name} = ${value};`,
  use: `this.${name}`,
});

const STATE = {
  counter: (name) => ({ field: `private ${name} = 0;`, use: `++this.${name}` }),
  map: (name) => ({
    field: `private readonly ${name} = new Map<number, number>();`,
    use: `this.${name}.set(this.${name}.size, depth).size`,
  }),
  constant: (name) => ({ field: `private readonly ${name} = 7;`, use: `this.${name}` }),
  static: (name, { owner }) => ({ field: `private static ${name} = 0;`, use: `++${owner}.${name}` }),
  'set in constructor': (name) => ({
    field: `private readonly ${name}: number[];`,
    statement: `this.${name} = [];`,
    use: `this.${name}.push(depth)`,
  }),
  'asked in constructor': (name, { inConstructor }) => setInConstructor(name, inConstructor),
  'own call': (name, { ofItself }) => setInConstructor(name, ofItself),
  'asked in initializer': (name, { inInitializer = "'none'" }) => ({
    field: `private readonly ${name}: string = ${inInitializer};`,
    use: `this.${name}`,
  }),
  'counted beside': (name, { ofFile = '0' }) => ({
    field: `private readonly ${name} = ${ofFile};`,
    use: `this.${name}`,
  }),
};

const BESIDE = {
  constant: (name) => ({ text: `const ${name} = 20;`, use: name }),
  exported: (name) => ({ text: `export const ${name} = { rate: 3 };`, use: `${name}.rate` }),
  function: (name) => ({ text: `function ${name}(value: number) {\n  return value * 2;\n}`, use: `${name}(depth)` }),
  list: (name) => ({ text: `const ${name}: number[] = [];`, use: `${name}.push(depth)` }),
  variable: (name) => ({ text: `let ${name} = 0;`, use: `++${name}` }),
};

export function callOf(object, { name, form }, depth) {
  return form === 'getter' ? `${object}.${name}` : `${object}.${name}(${depth})`;
}

export const fileOf = ({ id, isController }) => `${id}.${isController ? 'controller' : 'service'}`;
export const importOf = (service) => `import { ${service.name} } from './${fileOf(service)}';`;
export const tokenOf = ({ name, id, hasOtherToken }, family) =>
  !hasOtherToken ? name : family === 'inversify' ? `TYPES.${name}` : `'${id}'`;

/** The decorator of a parameter or field, in Nest's spelling where the harness can respell it. */
function injection({ provider, isInCycle, form }, { family }) {
  if (!provider) return family === 'angular' ? '@Inject(PREFIX) ' : "@Inject('prefix') ";
  const token = tokenOf(provider, family);
  if (isInCycle) return `@Inject(forwardRef(() => ${token})) `;
  return form === 'field' || provider.hasOtherToken || ['inversify', 'angular'].includes(family)
    ? `@Inject(${token}) `
    : '';
}

function marker({ scope, isController, hasOtherToken }, { family, registersOtherwise }) {
  if (isController) return '@Controller()';
  if (family === 'angular' && registersOtherwise) return "@Injectable({ providedIn: 'root' })";
  if (family === 'tsyringe' && (scope === 'transient' || registersOtherwise || hasOtherToken)) return '@injectable()';
  if (scope === 'singleton' || family === 'inversify') return '@Injectable()';
  return `@Injectable({ ${family === 'nest' ? `scope: Scope.${scope.toUpperCase()}` : 'transient: true'} })`;
}

function methodText({ name, form, isPrivate }, seen) {
  const head = `${isPrivate ? 'private ' : ''}${{ async: 'async ', getter: 'get ' }[form] ?? ''}${name}`;
  const list = `[${[`'in ${name}'`, ...seen].join(', ')}]`;
  const body = `depth < 0 ? '' : ${form === 'in callback' ? `[0].map(() => ${list})` : list}.join()`;
  if (form === 'getter') return `${head}(): string {\n    const depth: number = 0;\n    return ${body};\n  }`;
  if (form === 'arrow') return `${head} = (depth: number): string => ${body};`;
  const parameter = form === 'with default' ? 'depth = 1' : 'depth: number';
  return `${head}(${parameter}): ${form === 'async' ? 'Promise<string>' : 'string'} {\n    return ${body};\n  }`;
}

export function serviceText(service, program) {
  const { name, id, dependencies, methods, starts } = service;
  const { family } = program;
  const parameters = dependencies.filter(({ form }) => form !== 'field');
  const beside = service.beside.map((kind, index) => BESIDE[kind](`${id}Aid${index}`));
  const ask = (dependency, prefix, index) => {
    const { provider, name: held } = dependency ?? {};
    return provider ? `String(${callOf(prefix + held, at(offered(provider), index), 0)})` : held && prefix + held;
  };
  const isComplete = dependencies.every(({ form, isInCycle }) => form !== 'field' && !isInCycle);
  const ready = parameters.filter(({ isInCycle }) => !isInCycle);
  const readyAsFields = dependencies.filter(({ form, isInCycle }) =>
    form === 'field' ? family === 'angular' : form !== 'assigned' && !isInCycle && !program.definesFields,
  );
  const state = service.state.map((kind, index) =>
    STATE[kind](`state${index}`, {
      owner: name,
      inConstructor: ask(at(ready, index), '', index),
      inInitializer: ask(at(readyAsFields, index), 'this.', index),
      ofItself: isComplete ? `String(${callOf('this', at(methods, index), 0)})` : undefined,
      ofFile: at(beside, index)?.use.replace('depth', '1'),
    }),
  );
  const seenBy = (method) =>
    method.uses.flatMap(({ kind, target, member }) => {
      // A getter has no depth to count down, so it calls no getter.
      const call = (object, choice) => {
        const called = at(choice, member);
        return called.form === 'getter' && method.form === 'getter' ? [] : callOf(object, called, 'depth - 1');
      };
      if (kind === 'own') return method.form === 'getter' ? [] : call('this', methods);
      const used = at({ state, beside, dependency: dependencies }[kind], target);
      if (kind !== 'dependency') return used?.use ?? [];
      return used?.provider ? call(`this.${used.name}`, offered(used.provider)) : used ? `this.${used.name}` : [];
    });
  const typeOf = ({ provider }) => provider?.name ?? 'string';
  const fields = dependencies.flatMap((each) => {
    if (each.form === 'assigned') return `private readonly ${each.name}: ${typeOf(each)};`;
    if (each.form !== 'field') return [];
    return family === 'angular'
      ? `private readonly ${each.name} = inject(${each.provider?.name ?? 'PREFIX'});`
      : `${injection(each, program)}private readonly ${each.name}!: ${typeOf(each)};`;
  });
  const access = { parameter: 'private readonly ', public: 'readonly ', assigned: '' };
  const list = parameters.map((each) => `${injection(each, program)}${access[each.form]}${each.name}: ${typeOf(each)}`);
  const first = `console.log('${name} starts', ${callOf('this', methods[0], 0)});`;
  const statements = [
    ...parameters.flatMap((each) => (each.form === 'assigned' ? `this.${each.name} = ${each.name};` : [])),
    ...state.flatMap(({ statement }) => statement ?? []),
    ...(starts === 'printing' ? [`console.log('${name} is built');`] : []),
    ...(starts === 'calling' && isComplete ? [first] : []),
    ...(starts === 'asking' && ready.length > 0 ? [`${ask(ready[0], '', 0)};`] : []),
  ];
  const body = statements.map((each) => `\n    ${each}`).join('');
  const hook = starts === 'by a hook' && { nest: 'onModuleInit', inversify: '@postConstruct()\n  start' }[family];
  const members = [
    [...fields, ...state.map(({ field }) => field)].join('\n  '),
    list.length + statements.length > 0 && `constructor(${list.join(', ')}) {${body && `${body}\n  `}}`,
    hook && `${hook}() {\n    ${first}\n  }`,
    ...methods.map((method) => methodText(method, seenBy(method))),
  ];
  const imports = [
    ...program.needs(service).map(importOf),
    family === 'angular' && dependencies.some(({ provider }) => !provider) && "import { PREFIX } from './tokens';",
    family === 'inversify' &&
      program.needs(service).some(({ hasOtherToken }) => hasOtherToken) &&
      "import { TYPES } from './tokens';",
  ];
  const declaration = `export class ${name} {\n  ${members.filter(Boolean).join('\n\n  ')}\n}\n`;
  return [
    imports.filter(Boolean).join('\n'),
    ...beside.map(({ text }) => text),
    `${marker(service, program)}\n${declaration}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

const takesAllAsArguments = ({ dependencies }) => dependencies.every(({ form }) => form !== 'field');

/** A test that builds the service with `new`, unless only a container can. */
export function testText(service) {
  if (service.test === 'none' || !takesAllAsArguments(service)) return undefined;
  const named = new Set([service]);
  const argumentFor = ({ provider, isInCycle }) => {
    if (!provider) return "'test'";
    named.add(provider);
    if (service.test === 'real' && !isInCycle && takesAllAsArguments(provider))
      return `new ${provider.name}(${provider.dependencies.map(argumentFor).join(', ')})`;
    const stubs = offered(provider).map(
      ({ name, form }) => `${name}: ${form === 'getter' ? "'stub'" : '() => ++calls'}`,
    );
    return `{ ${stubs.join(', ')} } as unknown as ${provider.name}`;
  };
  const args = service.dependencies.map(argumentFor);
  const names = service.test === 'variables' ? service.dependencies.map(({ name }) => name) : [];
  return [
    ...[...named].map(importOf),
    '\nlet calls = 0;',
    ...names.map((name, index) => `const ${name} = ${args[index]};`),
    `const subject = new ${service.name}(${(names.length > 0 ? names : args).join(', ')});`,
    ...offered(service).map((method) => `console.log(${callOf('subject', method, 2)});`),
    '',
  ].join('\n');
}
