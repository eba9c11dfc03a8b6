import { migrates } from '../../harness';

const on = 'loopback';

migrates('moves every form of injection in a class without a decorator', {
  on,
  files: {
    'main.ts': `
      import { Binding, ContextView, type Setter, extensionFor, extensionPoint, extensions } from '@loopback/core';

      const USER = BindingKey.create<string>('user');

      @extensionPoint('greeters')
      class Orders {
        @inject(USER) user!: string;
        @inject('db#port') port!: number;
        @inject.getter(USER) getUser!: Getter<string>;
        @inject.setter(USER) setUser!: Setter<string>;
        @inject.binding(USER) binding!: Binding<string>;
        @inject.tag('rule') rules!: string[];
        @inject.view((binding) => 'rule' in binding.tagMap) view!: ContextView<string>;
        @inject.context() context!: Context;
        @config() options: object = {};
        @config('size') size: number = 1;
        @config.getter('size') getSize!: Getter<number>;
        @service() db!: Db;
        @extensions.list() greeters!: string[];
      }

      export async function main() {
        const app = new Application();
        app.service(Db);
        app.bind(USER).to('ann');
        app.bind('db').to({ port: 5432 });
        app.bind('vat').to('vat').tag('rule');
        app.bind('hello').to('hello').apply(extensionFor('greeters'));
        app.bind('orders').toInjectable(Orders);
        app.configure('orders').to({ size: 5 });
        const { getUser, setUser, binding, view, context, getSize, ...values } = await app.get<Orders>('orders');
        setUser('bob');
        return [values, await getUser(), binding.key, await view.values(), context === app, await getSize()];
      }`,
  },
  prints: "user: 'ann'}, 'bob', 'user', ['vat'], true, 5]",
  converts: 'user port getUser setUser binding rules view context options size getSize db greeters'.replace(
    /\S+/g,
    'Orders.$&',
  ),
});

migrates('moves @repository', {
  on,
  files: {
    'main.ts': `
      import { DefaultCrudRepository, Entity, juggler, model, property } from '@loopback/repository';

      @model()
      class Order extends Entity {
        @property({ id: true }) id!: number;
      }

      class OrderRepository extends DefaultCrudRepository<Order, number> {
        @inject('tenant') tenant!: string;

        constructor(@inject('datasources.db') source: juggler.DataSource) {
          super(Order, source);
        }
      }

      class Orders {
        @repository(OrderRepository) byClass!: OrderRepository;
        @repository('OrderRepository') byName!: OrderRepository;
        @repository(Order, 'db') byModel!: DefaultCrudRepository<Order, number>;
        @repository.getter('OrderRepository') later!: Getter<OrderRepository>;
      }

      export async function main() {
        const app = new Application();
        app.bind('tenant').to('acme');
        app.bind('datasources.db').to(new juggler.DataSource({ connector: 'memory' }));
        app.bind('repositories.OrderRepository').toClass(OrderRepository);
        app.bind('orders').toClass(Orders);
        const orders = await app.get<Orders>('orders');
        await orders.byClass.create({ id: 1 });
        return [orders.byName.tenant, await orders.byModel.count(), (await orders.later()).tenant];
      }`,
  },
  prints: "['acme', Object#1 {count: 1}, 'acme']",
  converts: 'OrderRepository.tenant Orders.byClass Orders.byName Orders.byModel Orders.later',
});

migrates('leaves the parameters of methods alone', {
  on,
  source: `
    export class Orders {
      @inject('url') url!: string;

      list(@inject('user') user: string) {
        return user;
      }
    }`,
  values: { url: "'u'" },
  converts: 'Orders.url',
  contains: "list(@inject('user') user: string)",
});

migrates("does not let a child inherit its base's injections at other indexes", {
  on,
  source: `
    export class Client {
      constructor(@inject('a') readonly a: string, @inject('b') readonly b: string) {}
    }

    export class Child extends Client {
      @inject('c') c!: string;

      constructor(@inject('b') first: string, second: string) {
        super(first, second);
      }
    }`,
  values: { a: "'a'", b: "'b'", c: "'c'" },
  prints: "Child#2 {a: 'b', b: 'b', c: 'c'}",
  converts: 'Child.c',
});

migrates('serves a child whose constructor has no injections', {
  on,
  source: `
    export class Client {
      @inject('url') url!: string;
    }

    export class Child extends Client {
      constructor(readonly retries = Math.max(1, 2)) {
        super();
      }
    }`,
  values: { url: "'u'" },
  prints: 'retries: 2',
  converts: 'Client.url',
});

migrates('moves a getter that breaks a cycle', {
  on,
  source: `
    export class Users {
      @inject.getter('services.Orders') orders!: Getter<object>;
    }

    export class Orders {
      @inject('services.Users') users!: Users;
    }`,
  converts: 'Users.orders Orders.users',
});

migrates('moves an optional getter and a bare @service() with the types that they need', {
  on: 'loopback',
  source: `
    export class Orders {
      @inject.getter('user', { optional: true }) user?: Getter<string>;
      @service() db?: Db;
      @inject('url') url!: string;
    }

    export class Refunds extends Orders {
      constructor(@inject('url') readonly other: string) {
        super();
      }
    }`,
  values: { url: "'u'" },
  converts: 'Orders.user Orders.db Orders.url',
});

migrates('moves the members of a provider class', {
  on,
  files: {
    'main.ts': `
      class Greeting {
        @inject('name') name!: string;
        value() {
          return 'hello ' + this.name;
        }
      }

      export function main() {
        const context = new Context();
        context.bind('name').to('ann');
        context.bind('greeting').toProvider(Greeting);
        return context.getSync('greeting');
      }`,
  },
  prints: 'hello ann',
  converts: 'Greeting.name',
});
