import { INVERSIFY, NEST, migrates } from '../../../harness';

migrates('moves fields injected by class and by string token', {
  on: [...NEST, ...INVERSIFY, 'inversify6.0', 'typedi', 'loopback', 'midway4'],
  source: `
    @Injectable()
    export class Orders {
      @Inject(Db) private db!: Db;
      @Inject('url') url!: string;
    }`,
  values: { url: "'db://orders'" },
  prints: ["url: 'db://orders'", 'db: Db#'],
  converts: 'Orders.db Orders.url',
  contains: ['private readonly db: Db', 'readonly url: string'],
});

migrates('adds to a constructor that is there', {
  on: ['nest11', 'inversify6', 'inversify8', 'typedi', 'loopback', 'midway4', 'tsed'],
  source: `
    @Injectable()
    export class Orders {
      @Inject(Db) private db!: Db;
      private readonly sender: string;

      constructor(@Inject(Mailer) mailer: Mailer) {
        this.sender = mailer.kind;
      }

      run() {
        return [this.db.kind, this.sender];
      }
    }`,
  prints: "['db', 'mailer']",
  converts: 'Orders.db',
});

migrates('leaves a member writable that a constant key writes to', {
  on: 'nest11',
  source: `
    @Injectable()
    export class Orders {
      @Inject(Db) db!: Db;
      @Inject(Clock) clock!: Clock;
    }

    const KEY = 'db';
    export const rewire = (all: Orders[]) => all.map((orders) => (orders[KEY] = new Db()));`,
  converts: 'Orders.db Orders.clock',
  contains: ['public db', 'readonly clock'],
});
