// Containers whose fields are not filled after construction: Ts.ED, Angular and tsyringe.
import { migrates } from '../../harness';

migrates('moves lazy fields, and keeps those that a parameter cannot stand for', {
  on: 'tsed',
  source: `
    @Injectable({ scope: ProviderScope.INSTANCE })
    export class Draft {}

    @Injectable()
    export class Noisy {
      constructor() {
        console.log('built');
      }
    }

    @Injectable()
    export class Orders {
      @Inject() db!: Db;
      @Inject(Clock) clock!: Clock;
      @Inject() draft!: Draft;
      @Inject(Mailer, { transform: (mailer: Mailer) => mailer.kind }) sender!: string;
      @Constant('page', 20) page!: number;
      mailer = inject(Mailer);
      early: string;

      constructor() {
        this.early = this.db.kind;
      }

      run() {
        return [this.early, this.clock, this.sender, this.page, this.mailer];
      }
    }

    @Injectable()
    export class Users {
      @Inject() mailer!: Mailer;

      run() {
        return this.mailer;
      }
    }

    @Injectable()
    export class Admins extends Users {
      @Inject() clock!: Clock;

      override run() {
        return Object.assign({ clock: this.clock }, super.run());
      }
    }

    @Injectable()
    export class Reports {
      @Inject() db!: Db;

      run() {
        return this.db;
      }
    }
    console.log(new Reports().run());`,
  converts: 'Orders.db Orders.clock Users.mailer Admins.clock',
  keeps: {
    'Orders.draft': 'no-constructor-form',
    'Orders.sender': 'no-constructor-form',
    'Orders.page': 'no-constructor-form',
    'Reports.db': 'manual-construction',
  },
  contains: 'readonly mailer = inject(Mailer)',
});

migrates('keeps a field that useDefineForClassFields hides, and a cycle', {
  on: 'tsed',
  compilerOptions: { useDefineForClassFields: true },
  source: `
    @Injectable()
    export class Orders {
      @Inject() db!: Db;
      @Inject() declare clock: Clock;
      @Inject('users') declare users: object;

      run() {
        return [this.db, this.clock, this.users.constructor.name];
      }
    }

    @Injectable({ token: 'users' })
    export class Users {
      @Inject() declare orders: Orders;
    }`,
  build: ['Orders'],
  prints: '[undefined, Clock#',
  converts: 'Orders.clock',
  keeps: { 'Orders.db': 'ineffective', 'Orders.users': 'cycle', 'Users.orders': 'cycle' },
});

migrates('only adds readonly to inject(), and keeps an @Inject field that does nothing', {
  on: 'angular',
  source: `
    @Injectable()
    export class Orders {
      private db = inject(Db);
      @Inject(Clock) clock?: Clock;

      constructor(public mailer: Mailer) {}
    }`,
  keeps: { 'Orders.clock': 'ineffective' },
  contains: ['private readonly db = inject(Db)', 'public readonly mailer'],
});

migrates('only adds readonly, and keeps a field that does nothing', {
  on: 'tsyringe',
  source: `
    @singleton()
    export class Orders {
      // @ts-expect-error It is a parameter decorator.
      @inject(Clock) clock?: Clock;

      constructor(private db: Db, @inject('url') public url: string) {}

      run() {
        return [this.db, (this.url += '/orders'), this.clock];
      }
    }`,
  values: { url: "'u'" },
  keeps: { 'Orders.clock': 'ineffective' },
  contains: "(private readonly db: Db, @inject('url') public url: string)",
});
