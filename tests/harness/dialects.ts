// How each container is imported and started. A program in Nest's spelling can be respelt for most of the others.
import { familyOf } from './containers';

const list = (items) => items.join(', ');
const classToken = /@Inject\(([A-Z]\w*[a-z]\w*)\)/g;

/** `start` gets class names and `[key, code]` pairs, and gives statements that register them and define `get`. */
const DIALECTS = {
  nest: {
    exports: {
      '@nestjs/common':
        'Controller Global Inject Injectable Module OnModuleInit Optional Scope Type applyDecorators forwardRef',
      '@nestjs/core': 'ModuleRef NestFactory',
    },
    start: (classes, values) => `
      @Module({ providers: [${list([...classes, ...values.map(([key, code]) => `{ provide: '${key}', useValue: ${code} }`)])}] })
      class App {}
      const app = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
      const get = (token: any) => app.resolve(token);`,
  },
  inversify: {
    exports: {
      inversify: `Container ContainerModule LazyServiceIdentifier inject injectFromBase injectFromHierarchy injectable
        multiInject named optional postConstruct tagged unmanaged`,
    },
    respell: (text) => text.replace(/@(Inject|Injectable|Optional)\(/g, (found) => found.toLowerCase()),
    start: (classes, values) => `
      const container = new Container({ defaultScope: 'Singleton' });
      ${classes.map((name) => `container.bind(${name}).toSelf();`).join('\n')}
      ${values.map(([key, code]) => `container.bind('${key}').toConstantValue(${code});`).join('\n')}
      const get = (token: any) => container.getAsync(token);`,
  },
  typedi: {
    exports: { typedi: 'Container ContainerInstance Inject InjectMany Service Token' },
    respell: (text) => text.replaceAll('@Injectable(', '@Service(').replace(classToken, '@Inject(() => $1)'),
    start: (_, values) => `
      ${values.map(([key, code]) => `Container.set('${key}', ${code});`).join('\n')}
      const get = (token: any) => Container.get(token);`,
  },
  tsyringe: {
    exports: { tsyringe: 'container delay inject injectAll injectable singleton' },
    respell: (text) => text.replaceAll('@Injectable(', '@singleton(').replaceAll('@Inject(', '@inject('),
    start: (_, values) => `
      ${values.map(([key, code]) => `container.register('${key}', { useValue: ${code} });`).join('\n')}
      const get = (token: any) => container.resolve(token);`,
  },
  loopback: {
    exports: {
      '@loopback/core': 'Application BindingKey BindingScope Context Getter config inject injectable service',
      '@loopback/repository': 'repository',
    },
    respell: (text) =>
      text
        .replaceAll('@Injectable()', '@injectable({ scope: BindingScope.SINGLETON })')
        .replace(classToken, '@service($1)')
        .replace(/@Optional\(\) @Inject\(([^)]*)\)/g, '@inject($1, { optional: true })')
        .replaceAll('@Inject(', '@inject('),
    start: (classes, values) => `
      const app = new Application();
      ${classes.map((name) => `app.service(${name});`).join('\n')}
      ${values.map(([key, code]) => `app.bind('${key}').to(${code});`).join('\n')}
      const get = (token: any) => app.get('services.' + token.name);`,
  },
  midway: {
    exports: {
      '@midwayjs/core':
        'ApplicationContext Config Init Inject LazyInject MidwayContainer Provide Scope ScopeEnum Singleton providerWrapper',
    },
    respell: (text) => text.replaceAll('@Injectable(', '@Provide(').replace(classToken, '@Inject()'),
    start: (classes, values) => `
      const container = new MidwayContainer();
      ${classes.map((name) => `container.bindClass(${name});`).join('\n')}
      ${values.map(([key, code]) => `container.registerObject('${key}', ${code});`).join('\n')}
      const get = (token: any) => container.getAsync(token);`,
  },
  tsed: {
    exports: {
      '@tsed/di': 'Constant Inject Injectable InjectorService ProviderScope Value inject injectable injector',
    },
    start: (_, values) => `
      ${values.map(([key, code]) => `injectable('${key}').value(${code});`).join('\n')}
      await injector().load();
      const get = (token: any) => inject(token);`,
  },
  tsed7: {
    exports: { '@tsed/di': 'Inject Injectable InjectorService ProviderScope registerProvider' },
    start: (_, values) => `
      ${values.map(([key, code]) => `registerProvider({ provide: '${key}', useValue: ${code} });`).join('\n')}
      const injector = new InjectorService();
      await injector.load();
      const get = (token: any) => injector.invoke(token);`,
  },
  angular: {
    preload: '@angular/compiler',
    exports: { '@angular/core': 'Inject Injectable InjectionToken Injector Optional inject' },
    start: (classes, values) => `
      const root = Injector.create({ providers: [${list([...classes, ...values.map(([key, code]) => `{ provide: '${key}', useValue: ${code} }`)])}] });
      const get = (token: any) => root.get(token);`,
  },
};

for (const container of ['inversify5.0', 'inversify5'])
  DIALECTS[container] = {
    ...DIALECTS.inversify,
    start: (classes, values) => DIALECTS.inversify.start(classes, values).replace('getAsync', 'get'),
  };

export const dialectOf = (container) => ({
  preload: 'reflect-metadata',
  respell: (text) => text,
  ...(DIALECTS[container] ?? DIALECTS[familyOf(container)]),
});
