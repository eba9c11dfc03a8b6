import { noCaptiveDependency } from '../../rules/no-captive-dependency';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const program = (shop, inbox = 'Inbox') => `import { Inject, Injectable, Module, Scope } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { OnEvent } from '@nestjs/event-emitter';
import { WebSocketGateway } from '@nestjs/websockets';
@Injectable() class Inbox { constructor(@Inject(REQUEST) request: object) {} }
${shop}
@Module({ providers: [${inbox}, Shop] }) class App {}`;
const shop = (body, name = 'inbox') => `@Injectable() class Shop { constructor(${name}: Inbox) {} ${body} }`;
const HOOK = 'onModuleInit() { start(); }';
const gateway = (name) => program(shop('', name).replace('Injectable', 'WebSocketGateway'));

testRule(noCaptiveDependency, {
  valid: [
    valid('an empty hook', 'nest11', program(shop('onModuleInit() {}'))),
    valid('a hook that the class calls', 'nest11', program(shop(`${HOOK} run() { this.onModuleInit(); }`))),
    valid('a listener, which is built for each event', 'nest11', program(shop("@OnEvent('a') run() { start(); }"))),
    valid('a value in its place', 'nest11', program(shop(HOOK), '{ provide: Inbox, useValue: {} }')),
    valid('a gateway that may be built for each client', 'nest12', gateway('inbox')),
  ],
  invalid: [
    invalid('a gateway', 'nest11', gateway('«inbox»'), ['lifted']),
    invalid(
      'through a factory',
      'nest11',
      program(shop(HOOK, '«inbox»'), '{ provide: Inbox, useFactory: (request) => request, inject: [REQUEST] }'),
      [
        {
          messageId: 'lifted',
          data: { consumer: 'Shop', token: 'Inbox', path: 'Inbox -> REQUEST', loss: '`onModuleInit` is never called' },
        },
      ],
    ),
  ],
});
