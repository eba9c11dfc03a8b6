// What runs when a constructor hands `this` to other code.
import { migrates } from '../../harness';

const editor = (helpers, body) => `
  ${helpers}

  @Injectable()
  export class Editor {
    @Inject(Db) protected db!: Db;
    ${body}

    resize() {
      console.log(this.db?.kind);
    }

    run() {
      this.resize();
    }
  }`;

const PLUGIN = `
  class Plugin {
    constructor(readonly owner: Editor) {}
    start() { this.owner.resize(); }
    get size() { return this.owner.resize(); }
  }`;

const REGISTRY = `${PLUGIN}
  class Registry {
    private all: Plugin[] = [];
    add(plugin: Plugin) { this.all.push(plugin); }
    startAll() { for (const each of this.all) each.start(); }
  }`;

const ONLY_STORED = {
  'a parameter property': [PLUGIN, 'private plugin = new Plugin(this);'],
  'a field that a constructor assigns': [
    'class Part { private owner: Editor; constructor(owner: Editor) { this.owner = owner; } go() { this.owner.resize(); } }',
    'private part = new Part(this);',
  ],
  "a base class's field": [
    `${PLUGIN} class Search extends Plugin { constructor(owner: Editor) { super(owner); } }`,
    'private plugin = new Search(this);',
  ],
  'a registry of plugins': [
    REGISTRY,
    `private registry = new Registry();
    constructor(@Inject(Clock) clock: Clock) { this.plugins().forEach((each) => this.registry.add(each)); }
    private plugins(): Plugin[] { return [new Plugin(this)]; }`,
  ],
  "a module's set": [
    'const open = new Set<Editor>(); function track(editor: Editor) { open.add(editor); }',
    'constructor() { track(this); }',
  ],
  'an object of options': [
    'class Part { constructor(private options: { owner: Editor }) {} go() { this.options.owner.resize(); } }',
    'private part = new Part({ owner: this });',
  ],
  'a plugin that a function makes': [
    `${PLUGIN} function create(owner: Editor) { return new Plugin(owner); }`,
    'private plugin = create(this);',
  ],
};

for (const [where, [helpers, body]] of Object.entries(ONLY_STORED)) {
  migrates(`moves a member where this is only stored in ${where}`, {
    on: ['nest11', 'inversify7'],
    source: editor(helpers, body),
    converts: 'Editor.db',
  });
}

const CALLED_BACK = {
  "the plugin's constructor": [
    'class Part { constructor(private owner: Editor) { owner.resize(); } }',
    'private part = new Part(this);',
  ],
  "a method that the plugin's constructor calls": [
    'class Part { constructor(private owner: Editor) { this.go(); } go() { this.owner.resize(); } }',
    'private part = new Part(this);',
  ],
  "an initializer of the plugin's subclass": [
    `${PLUGIN} class Search extends Plugin { first = this.start(); }`,
    'private plugin = new Search(this);',
  ],
  'the plugin, later in the constructor': [
    PLUGIN,
    'constructor() { const plugin = new Plugin(this); plugin.start(); }',
  ],
  'the plugin, in a later initializer': [PLUGIN, 'private plugin = new Plugin(this); first = this.plugin.start();'],
  "the plugin's getter": [PLUGIN, 'size = new Plugin(this).size;'],
  "the plugin's field": [PLUGIN, 'constructor() { const { owner } = new Plugin(this); owner.resize(); }'],
  'a plugin of no stated type': [PLUGIN, 'constructor() { const all: any = [new Plugin(this)]; all[0].start(); }'],
  'a registry that starts its plugins': [
    REGISTRY,
    'constructor() { const registry = new Registry(); registry.add(new Plugin(this)); registry.startAll(); }',
  ],
  "a function that goes through a module's set": [
    'const open = new Set<Editor>(); function layOut() { open.forEach((each) => each.resize()); }',
    'constructor() { open.add(this); layOut(); }',
  ],
  'a listener that knows the registry': [
    `const open: Editor[] = []; const listeners: (() => void)[] = [() => open[0].resize()];`,
    'constructor() { open.push(this); for (const listener of listeners) listener(); }',
  ],
  'a list that has another name': [
    'function put(list: Editor[], editor: Editor) { list.push(editor); }',
    'constructor() { const all: Editor[] = []; put(all, this); all[0].resize(); }',
  ],
  'a setter': [
    'class Part { set owner(owner: Editor) { owner.resize(); } }',
    'constructor() { new Part().owner = this; }',
  ],
  'an override of the method that receives it': [
    `class Part { attach(owner: Editor) {} }
    class Eager extends Part { attach(owner: Editor) { owner.resize(); } }`,
    'constructor() { const part: Part = new Eager(); part.attach(this); }',
  ],
  'an implementation of an interface': [
    'interface Host { add(editor: Editor): void } const hosts: Host[] = [{ add: (editor) => editor.resize() }];',
    'constructor() { for (const host of hosts) host.add(this); }',
  ],
  'a function that returns it': ['const same = (editor: Editor) => editor;', 'constructor() { same(this).resize(); }'],
  'Reflect.apply': [
    'function layOut(editor: Editor) { editor.resize(); }',
    'constructor() { Reflect.apply(layOut, undefined, [this]); }',
  ],
  'a rest parameter': [
    'function layOut(...all: Editor[]) { for (const each of all) each.resize(); }',
    'constructor() { layOut(this); }',
  ],
};

for (const [through, [helpers, body]] of Object.entries(CALLED_BACK)) {
  migrates(`keeps a member where the object is called back through ${through}`, {
    on: 'nest11',
    source: editor(helpers, body),
    prints: 'undefined',
    keeps: { 'Editor.db': 'read-before-injection' },
  });
}

migrates('keeps a member where a subclass starts the plugin that its base made', {
  on: 'inversify6',
  source: `${editor(PLUGIN, 'protected plugin = new Plugin(this);')}
    @Injectable()
    export class Notes extends Editor {
      constructor() { super(); this.plugin.start(); }
    }`,
  prints: 'undefined',
  keeps: { 'Editor.db': 'read-before-injection' },
});

const orders = (helpers, body) => `${helpers}
  @Injectable()
  export class Orders {
    @Inject(Db) db!: Db;
    ${body}
  }`;

const READS = {
  'code behind an interface': [
    'const hosts: { add(orders: Orders): void }[] = [{ add: (orders) => console.log(orders.db) }];',
    'constructor() { for (const host of hosts) host.add(this); }',
  ],
  'Reflect.get': ['', "constructor() { console.log(Reflect.get(this, 'db')); }"],
  'a loop with a comment in its head': [
    'function list(target: object) { for (const key in /* own */ target) console.log(key); }',
    'constructor() { list(this); }',
  ],
  "a decorator's destructuring": [
    'function Noted(_: object, __: string, found: PropertyDescriptor) { found.value = function (this: any) { const { db } = this; console.log(db); }; }',
    'constructor() { this.warm(); } @Noted warm() {}',
  ],
};

for (const [reader, [helpers, body]] of Object.entries(READS)) {
  migrates(`keeps a field that is read by ${reader}`, {
    on: 'nest11',
    source: orders(helpers, body),
    keeps: { 'Orders.db': 'read-before-injection' },
  });
}

migrates('keeps a field that the receiver assigns', {
  on: 'nest11',
  source: orders('function prepare(orders: Orders) { orders.db = null!; }', 'constructor() { prepare(this); }'),
  keeps: { 'Orders.db': 'assigned-during-construction' },
});

migrates('moves a field that only strings and comments seem to read', {
  on: 'nest11',
  source: orders(
    `function Noted(_: object, __: string, ___: PropertyDescriptor) { /* Leaves this.db alone. */ }
    function label(target: object) { return target ? 'in target' : ''; }`,
    'name = label(this); constructor() { this.warm(); } @Noted warm() {}',
  ),
  converts: 'Orders.db',
});

const board = (call) => `
  class Plugin {
    constructor(readonly owner: Hub) {}
    stop() { this.owner.dispose(); }
  }

  @Injectable()
  export class Hub {
    private plugin = new Plugin(this);
    constructor() { ${call} }
    dispose() { console.log('disposed'); }
  }

  @Injectable()
  export class Board {
    @Inject(Hub) hub!: Hub;
    constructor() { console.log('board'); }
  }`;

migrates('moves a dependency whose side effect no constructor calls', {
  on: ['inversify7', 'typedi'],
  source: board(''),
  converts: 'Board.hub',
});

migrates('keeps a dependency whose side effect runs through its plugin', {
  on: ['inversify7', 'typedi'],
  source: board('this.plugin.stop();'),
  keeps: { 'Board.hub': 'construction-order' },
});
