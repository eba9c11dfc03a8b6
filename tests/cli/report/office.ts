const manifest = (name: string, rest = {}): string =>
  JSON.stringify({ name, private: true, dependencies: { inversify: '^6.0.2' }, ...rest });

/** A workspace with a tangle, an oversized class, base classes, two classes of one name, and many classes in a file. */
export const OFFICE: Record<string, string> = {
  'package.json': manifest('office', { workspaces: ['front', 'back', 'empty'] }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: { target: 'ES2020', experimentalDecorators: true, emitDecoratorMetadata: true },
  }),
  'front/package.json': manifest('@office/front'),
  'back/package.json': manifest('@office/back'),
  'empty/package.json': manifest('@office/empty'),
  'empty/index.ts': 'export const nothing = 0;\n',
  'back/services.ts': `import { inject, injectable } from 'inversify';

@injectable() export class Clock { now() { return 1; } }
@injectable() export class Mail { send() { return 1; } }
@injectable() export class Stamps { take() { return 1; } }
@injectable() export class Keys { take() { return 1; } }
@injectable() export class Printer { print() { return 1; } }
@injectable() export class Lobby {}

@injectable()
export class Billing {
  @inject('orders') private orders!: Orders;
  bill() { return this.orders.price(); }
}

@injectable()
export class Orders {
  @inject(Billing) private billing!: Billing;
  price() { return 1; }
  place() { return this.billing.bill(); }
}
`,
  'front/desks.ts': `import { inject, injectable } from 'inversify';
import { Clock, Keys, Mail, Printer, Stamps } from '../back/services';

@injectable()
export abstract class Desk {
  @inject(Clock) protected clock!: Clock;
  protected opened = this.clock?.now();
}

@injectable()
export class DayDesk extends Desk {}

@injectable()
export abstract class Counter {
  @inject(Printer) protected printer!: Printer;
}

@injectable()
export class PostCounter extends Counter {
  receipt() { return this.printer.print(); }
}

@injectable()
export class NightDesk extends Counter {
  constructor() {
    super();
  }
}

@injectable()
export class Lobby {
  @inject(Keys) private keys!: Keys;
}

@injectable()
export class Reception {
  @inject(Mail) private mail!: Mail;
  @inject(Stamps) private stamps!: Stamps;
  @inject(Keys) private keys!: Keys;
  @inject(Clock) private clock!: Clock;
  @inject(Printer) private printer!: Printer;
  post() { return this.mail.send() + this.stamps.take(); }
  admit() { return this.keys.take() + this.clock.now() + this.printer.print(); }
}
`,
  'front/main.ts': `import { Container } from 'inversify';
import { Billing, Clock, Keys, Mail, Orders, Printer, Stamps } from '../back/services';
import { DayDesk, Lobby, NightDesk, PostCounter, Reception } from './desks';

const container = new Container();
container.bind('orders').to(Orders);
${['Billing', 'Clock', 'Keys', 'Mail', 'Printer', 'Stamps', 'DayDesk', 'Lobby', 'NightDesk', 'PostCounter', 'Reception']
  .map((name) => `container.bind(${name}).toSelf();`)
  .join('\n')}
container.get(Reception).post();
`,
};
