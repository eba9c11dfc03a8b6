// What the random programs write for each container. `start` registers classes and values, and defines `get`.

export const INHERITS = {
  base: '@injectFromBase()',
  properties: '@injectFromBase({ extendConstructorArguments: false })',
  hierarchy: '@injectFromHierarchy()',
  nothing: '',
};

const inversify = {
  marker: '@injectable()',
  value: (key) => `@inject('${key}')`,
  byClass: (name) => `@inject(${name})`,
  optional: '@optional()',
  start: (classes, values) => `
    const container = new Container({ defaultScope: 'Singleton' });
    ${classes.map(({ name, isTransient }) => `container.bind(${name}).toSelf()${isTransient ? '.inTransientScope()' : ''};`).join('\n')}
    ${values.map((key) => `container.bind('${key}').toConstantValue('${key}');`).join('\n')}
    const get = (token: any) => container.get(token);`,
};

export const SPELLINGS = {
  inversify,
  nest: {
    marker: '@Injectable()',
    transient: '@Injectable({ scope: Scope.TRANSIENT })',
    value: (key) => `@Inject('${key}')`,
    byClass: (name) => `@Inject(${name})`,
    byType: '@Inject()',
    optional: '@Optional()',
    start: (classes, values) => `
      @Module({ providers: [
        ${classes.map(({ name }) => `${name},`).join('\n')}
        ${values.map((key) => `{ provide: '${key}', useValue: '${key}' },`).join('\n')}
      ] })
      class App {}
      const app = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
      const get = (token: any) => app.get(token);`,
  },
  typedi: {
    marker: '@Service()',
    transient: '@Service({ transient: true })',
    value: (key) => `@Inject('${key}')`,
    byClass: (name) => `@Inject(() => ${name})`,
    byType: '@Inject()',
    start: (classes, values) => `
      ${values.map((key) => `Container.set('${key}', '${key}');`).join('\n')}
      ${classes.map(({ name, isUnmarked }) => (isUnmarked ? `Container.set({ id: ${name}, type: ${name} });` : '')).join('\n')}
      const get = (token: any) => Container.get(token);`,
  },
};
