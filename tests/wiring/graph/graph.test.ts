import path from 'node:path';
import { describe, expect, it } from 'vitest';
import type { WiredClass } from '../../../wiring/model/classes';
import { Graph } from '../../../wiring/graph/graph';
import { Registrations } from '../../../wiring/graph/registrations';
import { stringToken } from '../../../wiring/link/tokens';
import { Model } from '../../../wiring/model/model';
import { graphOverview } from '../../../wiring/graph/overview';
import { Project } from '../../../wiring/link/project';
import { type ContainerName, layOut } from '../../rules/projects';
import { source } from '../../rules/registering-cases';

function open(container: ContainerName, files: Record<string, string>) {
  const entries = Object.entries(files).map(([name, code]) => [name, source(container, code)]);
  const root = layOut(container, { files: Object.fromEntries(entries) });
  const model = new Model(new Project(root, { live: true }));
  const named = (name: string): WiredClass => model.classes().find((wired) => wired.name === name)!;
  const provided = (token: string): string[] =>
    model
      .get(Registrations)
      .ofToken(stringToken(token))
      .map(({ kind, target, scope, needs }) =>
        [kind, target?.name, scope, ...needs.map(({ label }) => label)].filter(Boolean).join(' '),
      );
  return { root, model, graph: model.get(Graph), named, provided };
}

describe('registrations', () => {
  it('reads a helper once for each caller, and not on its own', () => {
    const { provided } = open('inversify6', {
      'helpers.ts': `export function bindStore(bind, store) { bindAs({ bind }, 'store', store); }
        function bindAs(context, token, store) { context.bind(token).to(store).inSingletonScope(); }`,
      'main.ts': `import { bindStore } from './helpers'; @injectable() class Disk {} class Cloud {}
        new ContainerModule((bind) => { bindStore(bind, Disk); bindStore(bind, Cloud); });`,
    });
    expect(provided('store')).toEqual(['class Disk singleton', 'class Cloud singleton']);
  });

  it("follows the project's own wrapper around a container", () => {
    const { provided } = open('tsyringe', {
      'main.ts': `class Manager { inner = container; registerShared(token, to) { this.inner.registerSingleton(token, to); } }
        @injectable() class Disk {} export function setUp(manager: Manager) { manager.registerShared('store', Disk); }`,
    });
    expect(provided('store')).toEqual(['class Disk singleton']);
  });

  it('tells what a factory makes, and what it resolves at once', () => {
    const { provided, graph, named } = open('inversify7', {
      'main.ts': `@injectable() class Disk {}
        new Container().bind('store').toDynamicValue((context) => new Disk(context.get('path'), () => context.get('later')));`,
    });
    expect(provided('store')).toEqual(['factory Disk transient path']);
    expect(graph.isBuilt(named('Disk'))).toBe(false);
  });

  it('follows a buffer as it changes', () => {
    const { root, model, provided } = open('typedi', { 'main.ts': "@Service('store') class Disk {}" });
    expect(provided('store')).toEqual(['class Disk singleton']);
    model.project.setBuffer(path.join(root, 'main.ts'), source('typedi', "@Service('cache') class Disk {}"));
    expect([provided('store'), provided('cache')]).toEqual([[], ['class Disk singleton']]);
  });
});

describe('the graph', () => {
  const shop = {
    'main.ts': `@Injectable({ scope: Scope.REQUEST }) class User {}
      @Injectable() class Base { @Inject() user: User; }
      @Injectable() class Orders extends Base { constructor(@Inject('billing') billing: object) { super(); } }
      @Injectable() class Billing { constructor(orders: Orders) {} }
      @Module({ providers: [User, Orders, Billing, { provide: 'billing', useExisting: Billing }] }) class App {}`,
  };

  it('gives inherited dependencies to the subclass, and does not build the base', () => {
    const { graph, named } = open('nest11', shop);
    expect(graph.dependenciesOf(named('Orders')).map(({ name }) => name)).toEqual(['billing', 'user']);
    expect(graph.isBuilt(named('Base'))).toBe(false);
  });

  it('lifts a request scope through consumers and cycles', () => {
    const { graph, named } = open('nest11', shop);
    const scopes = ['Billing', 'App'].map((name) => graph.scopeOf(graph.buildersOf(named(name))[0]));
    expect(scopes).toEqual(['request', 'singleton']);
  });

  it('sums up as classes and edges', () => {
    const { model, named } = open('nest11', shop);
    const { classes, edges } = graphOverview(model);
    expect(classes.filter(({ inCycle }) => inCycle).map(({ name }) => name)).toEqual(['Orders', 'Billing']);
    expect(edges).toContainEqual({
      from: named('Orders').id,
      to: named('Billing').id,
      member: 'billing',
      inCycle: true,
    });
    expect(edges).toContainEqual({ from: named('Orders').id, to: named('User').id, member: 'user', inCycle: false });
    expect(classes.find(({ name }) => name === 'Orders')).toMatchObject({ base: named('Base').id, module: 'App' });
    expect(classes.find(({ name }) => name === 'Base')).toMatchObject({ dependencies: 1, inCycle: false });
  });

  it('walks a cycle that is longer than the call stack is deep', () => {
    const length = 12_000;
    const ring = Array.from(
      { length },
      (_, at) => `@Service('c${at}') class C${at} { @Inject('c${(at + 1) % length}') next: object; }`,
    );
    const { graph, named } = open('typedi', { 'main.ts': ring.join('\n') });
    expect(graph.cycleThrough(named('C0').members[0])).toHaveLength(length + 1);
  }, 60_000);
});
