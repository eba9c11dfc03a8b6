import { RUN } from './programs';

const on = 'angular22';

/** `root` is an application's root injector, with these providers. */
const app = (classes, result = 'root.get(Shop).run()', providers = '') => `import '@angular/compiler';
  import { Directive, ErrorHandler, Service, createEnvironmentInjector, provideZonelessChangeDetection, ɵINJECTOR_SCOPE } from '@angular/core';
  import { HTTP_INTERCEPTORS, HttpBackend, HttpClient, HttpResponse, provideHttpClient, withInterceptors, withInterceptorsFromDi } from '@angular/common/http';
  import { of } from 'rxjs';
  ${classes}
  export async function main() {
    const root = createEnvironmentInjector([{ provide: ɵINJECTOR_SCOPE, useValue: 'root' }, ${providers}], Injector.NULL);
    return ${result};
  }`;

const stock = (decorator = '@Service()') => `${decorator} class Stock { kind = 'db'; }`;
const shop = (body = 'db = inject(Stock);') => `@Service() class Shop { ${body} ${RUN} }`;

const SENDS = 'constructor() { this.load(); }';
const SENDER = `@Service() class Texts {
  http = inject(HttpClient); ${SENDS}
  load() { this.http.get('/texts').subscribe({ next: (body) => console.log(body), error() {} }); }
}`;
const intercepted = (interceptor, feature) => ({
  rule: 'no-circular-dependency',
  id: 'intercepted',
  on,
  says: 'Send it from a method that runs after construction',
  source: app(
    SENDER + interceptor,
    'void root.get(Texts)',
    `provideZonelessChangeDetection(), ErrorHandler, ${feature}, { provide: HttpBackend, useValue: { handle: () => of(new HttpResponse({ body: 'db' })) } }`,
  ),
  repair: [
    [SENDS, ''],
    ['root.get(Texts)', 'root.get(Texts).load()'],
  ],
});

const unprovided = (decorator, says, after) => ({
  rule: 'no-unresolved-dependency',
  id: 'notProvided',
  on,
  says,
  source: app(stock(decorator) + shop()),
  repair: [[decorator, after]],
});

const ROUTE = `${stock('@Injectable()')} ${shop()} const route = { path: 'shop', providers: [Stock] };`;
const belowRoot = (says, repair) => ({
  rule: 'no-unresolved-dependency',
  id: 'belowRoot',
  on,
  says,
  repair,
  source: app(ROUTE, 'createEnvironmentInjector(route.providers, root).get(Shop).run()'),
});

export const ANGULAR = [
  {
    rule: 'no-ineffective-injection',
    id: 'outsideContext',
    on,
    says: 'Call it in a field initializer',
    source: app(
      `${stock()} @Directive() class Shop { ngOnInit() { return inject(Stock).kind; } }`,
      'root.get(Shop).ngOnInit()',
      'Shop',
    ),
    repair: [['ngOnInit() { return inject(Stock)', 'db = inject(Stock); ngOnInit() { return this.db']],
  },
  {
    rule: 'no-ineffective-injection',
    id: 'outsideContext',
    on,
    says: 'Call it at the start of a function',
    source: app(
      `${stock()} async function guard() { await 0; return inject(Stock).kind; }`,
      'root.runInContext(guard)',
    ),
    repair: [['await 0; return inject(Stock)', 'const db = inject(Stock); await 0; return db']],
  },
  {
    rule: 'no-ineffective-injection',
    id: 'inertForm',
    on,
    says: 'a field that calls `inject()`',
    source: app(stock() + shop('@Inject(Stock) db: Stock;')),
    repair: [['@Inject(Stock) db: Stock', 'db = inject(Stock)']],
  },
  {
    rule: 'no-ineffective-injection',
    id: 'shortList',
    on,
    says: 'only what `deps` lists',
    source: app(stock(), "root.get('kind')", "{ provide: 'kind', useFactory: (db: Stock) => db.kind }"),
    repair: [['db.kind }', 'db.kind, deps: [Stock] }']],
  },
  {
    rule: 'no-use-before-injection',
    id: 'beforeField',
    on,
    says: 'Move `db` above `kind`',
    source: app(stock() + shop('kind = this.run(); db = inject(Stock);')),
    repair: [['kind = this.run(); db = inject(Stock);', 'db = inject(Stock); kind = this.run();']],
  },
  {
    rule: 'no-service-locator',
    id: 'lookup',
    on,
    says: 'a field that calls `inject()`',
    works: true,
    source: app(stock() + shop('injector = inject(Injector); get db() { return this.injector.get(Stock); }')),
    repair: [['injector = inject(Injector); get db() { return this.injector.get(Stock); }', 'db = inject(Stock);']],
  },
  unprovided('@Service({ autoProvided: false })', 'Remove autoProvided: false', '@Service()'),
  unprovided('@Injectable()', "Add providedIn: 'root' to the @Injectable()", "@Injectable({ providedIn: 'root' })"),
  belowRoot('List Shop in the same providers', [['[Stock]', '[Stock, Shop]']]),
  belowRoot('provide Stock in the root', [['@Injectable()', '@Service()']]),
  intercepted(
    '@Injectable() class Auth { texts = inject(Texts); intercept(request, next) { return next.handle(request); } }',
    'provideHttpClient(withInterceptorsFromDi()), { provide: HTTP_INTERCEPTORS, useClass: Auth, multi: true }',
  ),
  intercepted(
    'const auth = (request, next) => { inject(Texts); return next(request); };',
    'provideHttpClient(withInterceptors([auth]))',
  ),
];
