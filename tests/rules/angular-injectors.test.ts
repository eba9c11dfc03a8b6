import { noCircularDependency } from '../../rules/no-circular-dependency';
import { noIneffectiveInjection } from '../../rules/no-ineffective-injection';
import { noUnresolvedDependency } from '../../rules/no-unresolved-dependency';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const IMPORTS = `import { Component, HostListener, Injectable, inject, runInInjectionContext } from '@angular/core';
import { HTTP_INTERCEPTORS, HttpClient, withInterceptors, withInterceptorsFromDi } from '@angular/common/http';
@Injectable() class Draft {}`;
const each = (declare, cases, ...rest) =>
  Object.entries(cases).map(([name, code]) => declare(name, 'angular', `${IMPORTS}\n${code}`, ...rest));
const view = (body) => `@Component({}) class Page { ${body} }`;

testRule(noIneffectiveInjection, {
  valid: each(valid, {
    'a method that the constructor calls': view('constructor() { this.ngOnInit(); } ngOnInit() { inject(Draft); }'),
    'a context that is entered': view('ngOnInit() { runInInjectionContext(this.injector, () => inject(Draft)); }'),
    'a subscriber that may run at once': view('constructor() { source.subscribe(() => inject(Draft)); }'),
    "a service's method, which a guard may call": '@Injectable() class Rules { allows() { return inject(Draft); } }',
    'a default of a parameter': 'function guard(draft = inject(Draft)) {}',
    'an await in another branch': 'async function guard() { if (a) { await b; return; } inject(Draft); }',
    'an await of the result': 'async function guard() { await inject(Draft).load(); }',
    'an await in a callback': 'function guard() { run(async () => { await b; }); inject(Draft); }',
    'a call that may fail': view('ngOnInit() { try { inject(Draft); } catch {} }'),
  }),
  invalid: each(
    invalid,
    {
      'at the top level': 'const draft = «inject(Draft)»;',
      'in a timer': view('constructor() { setTimeout(() => «inject(Draft)»); }'),
      'in a listener': view("@HostListener('click') save() { «inject(Draft)»; }"),
      'in a method that a hook calls': view('ngOnInit() { this.load(); } load() { «inject(Draft)»; }'),
      "in a template's handler": view('save() { «inject(Draft)»; }'),
    },
    ['outsideContext'],
  ),
});

const autosave = (name = 'draft', place = 'root') =>
  `@Injectable({ providedIn: '${place}' }) class Autosave { ${name} = inject(Draft); }`;
const EDITOR = '@Component({ providers: [Draft] }) class Editor {}';

testRule(noUnresolvedDependency, {
  valid: each(valid, {
    'also provided in the root': `${autosave()} ${EDITOR} const config = { providers: [Draft] };`,
    'also handed to a function': `${autosave()} ${EDITOR} provideAll(Draft);`,
    'a consumer that is listed too': `${autosave()} ${EDITOR.replace('Draft', 'Draft, Autosave')}`,
    'a consumer for each injector': `${autosave('draft', 'any')} ${EDITOR}`,
  }),
  invalid: each(invalid, { "a component's provider": `${autosave('«draft»')} ${EDITOR}` }, ['belowRoot']),
});

const texts = (
  body,
  name = 'texts',
) => `@Injectable({ providedIn: 'root' }) class Api { http = inject(HttpClient); read() { return this.http.get('/'); } }
@Injectable({ providedIn: 'root' }) class Texts { ${body} }
@Injectable() class Auth { ${name} = inject(Texts); }
const providers = [withInterceptorsFromDi(), { provide: HTTP_INTERCEPTORS, useClass: Auth, multi: true }];`;
const SENDS = "constructor(http: HttpClient) { http.get('/').subscribe(); }";

testRule(noCircularDependency, {
  valid: each(valid, {
    'a request that is only described': texts("all = inject(HttpClient).get('/');"),
    'a request that is put off': texts(
      "constructor(http: HttpClient) { setTimeout(() => http.get('/').subscribe()); }",
    ),
    'a request after an await': texts(
      "http = inject(HttpClient); constructor() { this.load(); } async load() { await 0; this.http.get('/').subscribe(); }",
    ),
    'interceptors that are not turned on': texts(SENDS).replace('withInterceptorsFromDi(), ', ''),
    'a function that may return first': `@Injectable({ providedIn: 'root' }) class Texts { ${SENDS} }
      withInterceptors([(request, next) => { if (request.url === '/') return next(request); inject(Texts); }]);`,
  }),
  invalid: each(
    invalid,
    {
      'through a parameter': texts(SENDS, '«texts»'),
      'through another service': texts('api = inject(Api); all = toSignal(this.api.read().pipe(share()));', '«texts»'),
    },
    ['intercepted'],
  ),
});
