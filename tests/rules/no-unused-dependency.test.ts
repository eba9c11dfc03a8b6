import { noUnusedDependency } from '../../rules/no-unused-dependency';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const CLOCK = '@Injectable() export class Clock {}\n';
const shop = (body, parameter = 'private clock: Clock') =>
  `${CLOCK}@Injectable() export class Shop { constructor(${parameter}) {} ${body} }`;
const view = (options, member = 'private clock = inject(Clock);') =>
  `import { Component, Injectable, inject } from '@angular/core';\n${CLOCK}@Component(${options}) class Shop { ${member} open = inject(Clock); }`;
const removes = (...changes) => [{ messageId: 'removable', suggests: ['remove', ...changes] }];

testRule(noUnusedDependency, {
  valid: [
    ...Object.entries({
      'a read': 'now() { return this.clock; }',
      'a read by index': "now() { return this['clock']; }",
      'a read by destructuring': 'now() { const { clock } = this; return clock; }',
      'a read on another instance': 'same(other: Shop) { return other.clock; }',
      'a read by a computed key': 'get(key: string) { return this[key]; }',
      'a list of all members': 'all() { return Object.values(this); }',
      'a use as a type': 'time?: typeof this.clock;',
    }).map(([name, body]) => valid(name, 'nest11', shop(body))),
    ...['protected clock: Clock', 'readonly clock: Clock', 'private _clock: Clock'].map((parameter) =>
      valid(parameter, 'nest11', shop('', parameter)),
    ),
    valid('a parameter that the constructor reads', 'nest11', shop('').replace('Clock) {}', 'Clock) { use(clock); }')),
    valid('a class that no container builds', 'nest11', `${CLOCK}class Shop { constructor(private clock: Clock) {} }`),
    valid('a read from outside', 'nest11', `${shop('')} export const peek = (it: Shop) => it['clock'];`),
    valid('a read through any', 'nest11', `${shop('go() { peek(this); }')} const peek = (it: any) => it.clock;`),
    valid(
      "a read in the project's decorator",
      'nest11',
      `const Timed = () => (_, __, it) => { it.value = function () { return this.clock; }; };\n${shop('@Timed() go() {}')}`,
    ),
    valid(
      "a package's service beside a package's decorator",
      'nest11',
      `import { Injectable } from '@nestjs/common';
       import { CreateRequestContext, MikroORM } from '@mikro-orm/core';
       @Injectable() class Shop { constructor(private orm: MikroORM) {} @CreateRequestContext() go() {} }`,
    ),
    valid('a read in a template', 'angular', view("{ template: '{{ clock.now() }}' }")),
    valid('a read in a host binding', 'angular', view("{ template: '', host: { '[title]': 'clock.now()' } }")),
    valid('a template that cannot be read', 'angular', view("{ templateUrl: './gone.html' }")),
  ],
  invalid: [
    invalid(
      'a member whose name another object has',
      'nest11',
      shop('at(room: { clock: string }) { return room.clock; }', 'private «clock»: Clock, readonly spare: Clock'),
      removes(['private clock: Clock, ', '']),
    ),
    invalid('a parameter', 'nest11', shop('go() {}', '«clock»: Clock'), removes(['constructor(clock: Clock) {} ', ''])),
    invalid(
      'a field that the template leaves alone',
      'angular',
      view("{ template: 'open' }", 'private «clock» = inject(Clock);'),
      removes(['private clock = inject(Clock); ', '']),
    ),
    invalid(
      'one that another file passes',
      'nest11',
      shop('', 'private «clock»: Clock'),
      [{ messageId: 'needsCommand', data: { name: 'clock', owner: 'Shop' } }],
      { files: { 'src/shop.spec.ts': "import { Shop } from './subject';\nnew Shop({});" } },
    ),
    invalid(
      'one that lifts the scope',
      'nest11',
      shop('', 'private «clock»: Clock').replace('@Injectable()', '@Injectable({ scope: Scope.REQUEST })'),
      ['needsHand'],
    ),
  ],
});
