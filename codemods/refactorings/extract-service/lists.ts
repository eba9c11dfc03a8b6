// What it means for the new service that the class stands at one place in a module's lists.
import { ClassReferences } from '../../../wiring/analysis/class-references';
import type { Container } from '../../../wiring/containers/description';
import { Registrations } from '../../../wiring/graph/registrations';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import type { CallExpr, FileFacts } from '../../../wiring/syntax/facts';
import { quote } from '../../../wiring/syntax/source-text';
import { type Node, type NodeOf, isType, keyOf, treeOf, wrapped } from '../../../wiring/syntax/tree';
import { isTestBedCall } from './test-doubles';

/** A place that registers the class, and so must do the same for the new service. */
export type Listing = { file: FileFacts } &
  // `providers: [Orders]`, with the `scope` that a provider object gives it.
  (
    | { kind: 'provider'; item: Node; scope?: Range }
    // `exports: [Orders]`
    | { kind: 'export'; item: Node }
    // `{ provide: Orders, useValue: fake }` in a test.
    | { kind: 'double'; item: Node }
    // The class is not itself injectable, as a controller is not. The service joins this object's providers.
    | { kind: 'holder'; object: Range }
    // `bind(Orders).toSelf()`. Where a helper makes that call, `statement` calls the helper and hands it `binder`.
    | { kind: 'call'; call: CallExpr; statement: Range; binder?: Range }
  );

/** The methods whose result has the items of the array, as in `[...].filter(Boolean)`. */
const KEEPS_ITEMS = ['concat', 'filter', 'flat'];

interface Place {
  file: FileFacts;
  node: Node;
}

export class Lists {
  constructor(
    private readonly model: Model,
    private readonly container: Container,
    private readonly wired: WiredClass,
  ) {}

  /** `node` gives the class, or a provider of it. Undefined where that registers it in a way that cannot be repeated. */
  at(file: FileFacts, node: Node, scope?: Range): Listing[] | undefined {
    const item = wrapped(node);
    const { parent } = item;
    if (isType(parent, 'ArrayExpression')) return this.inArray(file, item, scope);
    if (isType(parent, 'Property') && parent.value === item) return this.inProvider(file, parent);
    if (isType(node, 'ObjectExpression')) {
      // `const provider = { provide: ORDERS, useClass: Orders }`
      const found = scope ? undefined : this.readsOf({ file, node })?.map((read) => this.at(read.file, read.node));
      return found?.every((each) => each !== undefined) ? found.flat() : undefined;
    }
    // An automocking test bed would mock the new service.
    return isTestBedCall(file, parent) ? undefined : [];
  }

  private inProvider(file: FileFacts, property: NodeOf<'Property'>): Listing[] | undefined {
    const { model, wired } = this;
    const { provider } = this.container.registering.objectKeys!;
    const object = property.parent as NodeOf<'ObjectExpression'>;
    const valueOf = (key: string): Node | undefined =>
      (object.properties.find((each) => keyOf(each) === key) as NodeOf<'Property'> | undefined)?.value;
    if (keyOf(property) === 'useClass') {
      const token = valueOf(provider);
      const found = token && this.at(file, object, valueOf('scope'));
      return found?.flatMap((listing) => [listing, ...this.exportsOf(quote(file, token!), listing)]);
    }
    const isReal = model
      .get(ClassReferences)
      .valuesIn(file, wired)
      .some(({ start }) => start === valueOf('useClass')?.start);
    const item = wrapped(object);
    const isDouble = keyOf(property) === provider && model.isTest(file) && !isReal;
    return isDouble && isType(item.parent, 'ArrayExpression') ? [{ kind: 'double', file, item }] : [];
  }

  /** `exports: [ORDERS]`, in the module that has `{ provide: ORDERS, useClass: Orders }`. */
  private exportsOf(token: string, listing: Listing): Listing[] {
    const key = this.container.registering.modules?.lists.exports;
    if (listing.kind !== 'provider' || key === undefined) return [];
    return this.endsOf({ file: listing.file, node: listing.item.parent! }).flatMap(({ file, node }) => {
      const entry =
        isType(node.parent, 'ObjectExpression') && node.parent.properties.find((each) => keyOf(each) === key);
      const items =
        entry && isType(entry, 'Property') && isType(entry.value, 'ArrayExpression') ? entry.value.elements : [];
      return items.flatMap((item): Listing[] =>
        item && quote(file, item) === token ? [{ kind: 'export', file, item }] : [],
      );
    });
  }

  private inArray(file: FileFacts, item: Node, scope: Range | undefined): Listing[] | undefined {
    const { modules, objectKeys } = this.container.registering;
    const ends = this.endsOf({ file, node: item.parent! });
    const under = (...keys: (string | undefined)[]): Place[] =>
      ends.filter(({ node }) => isType(node, 'Property') && keys.includes(keyOf(node) ?? ''));
    const holders = under(modules?.lists.hidden).map((end): Listing => ({
      kind: 'holder',
      file: end.file,
      object: end.node.parent!,
    }));
    const providing = under(modules?.lists.providers, ...objectKeys!.lists);
    const exporting = under(modules?.lists.exports);
    // A list that a function returns is known by what it registers.
    const isRegistering = this.model
      .get(Registrations)
      .ofClass(this.wired)
      .some((each) => !each.isHidden && each.file === file && contains(each, item.start));
    if (providing.length === 0 && !isRegistering)
      return exporting.length > 0 ? [...holders, { kind: 'export', file, item }] : holders;
    // The same array may be looped over, or be a factory's `inject`.
    const hasOtherUse = providing.length > 0 && providing.length + exporting.length < ends.length;
    return hasOtherUse ? undefined : [{ kind: 'provider', file, item, scope }];
  }

  /** Where an array's items end up, through spreads, conditions and variables. */
  private endsOf(start: Place): Place[] {
    const ends: Place[] = [];
    const pending = new Map([[start.node, start.file]]);
    for (const [node, file] of pending) {
      const parent = wrapped(node).parent!;
      const method = isType(parent, 'CallExpression') ? parent.callee : parent;
      const isPassedOn =
        isType(parent, 'ArrayExpression', 'SpreadElement', 'ConditionalExpression', 'LogicalExpression') ||
        (isType(method, 'MemberExpression') && KEEPS_ITEMS.includes(keyOf(method) ?? ''));
      const next = isPassedOn ? [{ file, node: parent }] : this.readsOf({ file, node });
      if (next) for (const each of next) pending.set(each.node, each.file);
      else if (keyOf(parent) !== 'push') ends.push({ file, node: parent });
    }
    return ends;
  }

  /** The uses of the variable that a value is the start of. */
  private readsOf({ file, node }: Place): Place[] | undefined {
    const { parent } = wrapped(node);
    if (!isType(parent, 'VariableDeclarator') || !isType(parent.id, 'Identifier')) return undefined;
    const binding = file.bindings.get(parent.id.name);
    const tree = treeOf(file);
    if (binding?.start !== parent.start)
      return tree.readsOf(tree.variableOf(parent.id)!).map((read) => ({ file, node: read }));
    return this.model
      .get(ClassReferences)
      .to(binding)
      .filter(({ inType }) => !inType)
      .map((each) => ({ file: each.file, node: treeOf(each.file).at(each) }))
      .filter((read) => !isType(read.node.parent, 'ExportSpecifier'));
  }
}
