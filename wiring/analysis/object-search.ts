// The search for an object that is handed on while it is being built. Where it is stored in a member, it is picked up
// again wherever running code reads a member of that name. The order of statements is ignored.
import { bindingOf, globalName } from '../link/symbols';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { type Range, contains } from '../source/text';
import type { CallExpr, ClassFacts, FileFacts } from '../syntax/facts';
import { referencesIn } from '../syntax/ranges';
import { type Node, isType, keyOf, treeOf, wrapped } from '../syntax/tree';
import { bodiesBehind, classesBuiltBy, isAllSource, runsOnNew } from './callees';
import { type Access, isCollection } from './standard-library';

/**
 * A value is the `object` itself, or a `holder` that has it in a member. A collection counts as its elements, and a
 * function as its result.
 */
export type Role = 'object' | 'holder';

/** The object was lost from sight, in a package or in the project's own code. */
export interface Lost {
  kind: 'lost';
  inProject: boolean;
}

/** Where the object has been put. This lasts from one constructor or initializer to the next. */
export class Stores {
  /** By the name of the member or top-level variable. */
  readonly roles = new Map<string, Set<Role>>();
  readonly holders = new Set<WiredClass>();
  /** It is in something that was there before, such as a registry, so a call need not be given it to reach it. */
  isShared = false;
}

const MAX_FUNCTIONS = 300;

export abstract class ObjectSearch {
  private readonly running = new Map<Range, FileFacts>();
  private readonly pending: [FileFacts, Node, Role][] = [];
  private readonly seen = { object: new Set<Node>(), holder: new Set<Node>() };
  private readonly reported = new Set<string>();
  private found: (Access | Lost)[] = [];

  constructor(
    protected readonly model: Model,
    /** The class of the object, then its ancestors. */
    protected readonly chain: WiredClass[],
    protected readonly stores: Stores,
  ) {}

  /** Looks at what the code around an expression does with its value. */
  protected abstract use(file: FileFacts, node: Node, role: Role): void;
  /** The value is given to a variable, a pattern or a member. */
  protected abstract assign(file: FileFacts, target: Node, role: Role): void;

  /** Notes code that runs, and so may read back what is stored. */
  runs(file: FileFacts, code: Range): void {
    if (this.model.project.isSource(file.path)) this.running.set(code, file);
  }

  /** Follows the object from an expression. Gives what is newly known to be done with it. */
  from(file: FileFacts, expression: Range): (Access | Lost)[] {
    this.follow(file, treeOf(file).at(expression), 'object');
    return this.readBack();
  }

  /** Follows the object from where it is stored. Gives what is newly known to be done with it. */
  readBack(): (Access | Lost)[] {
    do {
      for (let next; (next = this.pending.pop());) this.use(...next);
      if (this.stores.roles.size === 0) break;
      let count = 0;
      for (const [code, file] of this.running) {
        if (++count > MAX_FUNCTIONS) this.lose(true);
        else this.scan(file, code);
      }
    } while (this.pending.length > 0);
    return this.found.splice(0);
  }

  protected report(result: Access | Lost): void {
    if (this.reported.size < this.reported.add(JSON.stringify(result)).size) this.found.push(result);
  }

  /** Gives up on one way that the object goes. Unseen code may also call any member of a holder. */
  protected lose(inProject: boolean): void {
    this.report({ kind: 'lost', inProject });
    for (const { file, facts } of this.stores.holders) for (const member of facts.members) this.runs(file, member);
  }

  protected loseIn({ callee }: CallExpr): void {
    const { symbols, types } = this.model;
    const receiver = callee.kind === 'member' ? types.instanceOf(callee.object) : undefined;
    const isInherited = callee.kind === 'this' || (callee.kind === 'member' && callee.object.kind === 'this');
    this.lose(!symbols.isForeign(callee) && receiver?.kind !== 'external' && !isInherited);
  }

  protected follow(file: FileFacts, node: Node, role: Role): void {
    const seen = this.seen[role];
    if (seen.size < seen.add(node).size) this.pending.push([file, wrapped(node), role]);
  }

  /** Finds where running code reads what is stored, and what other code it runs. */
  private scan(file: FileFacts, code: Range): void {
    const { model, stores } = this;
    const tree = treeOf(file);
    // Decorators ran when the class was defined.
    const decorators = tree.find(code, 'Decorator');
    const isInCode = ({ start }: Range): boolean =>
      contains(code, start) && !decorators.some((each) => contains(each, start));
    for (const node of tree.find(code, 'MemberExpression', 'Property')) {
      const name = isType(node.parent, 'ObjectExpression') ? undefined : keyOf(node);
      if (name === undefined) continue;
      for (const role of stores.roles.get(name) ?? [])
        if (node.type === 'Property') this.assign(file, node.value, role);
        else this.follow(file, node, role);
      for (const holder of stores.holders)
        for (const member of holder.facts.members) if (member.name === name) this.runs(holder.file, member);
    }
    for (const reference of referencesIn(file, code).filter(isInCode)) {
      const binding =
        reference.binding?.topLevel && !reference.inType && bindingOf(model.symbols.ofBinding(reference.binding));
      if (!binding) continue;
      const { name, init } = binding;
      if (init?.kind === 'function') this.runs(init.fn.file, init.fn);
      for (const role of stores.roles.get(name) ?? []) this.follow(file, tree.at(reference), role);
    }
    if ([...stores.holders].some((holder) => holder.file === file && contains(holder.facts, code.start)))
      for (const node of tree.find(code, 'ThisExpression')) this.follow(file, node, 'holder');
    for (const call of file.calls.filter(isInCode)) this.scanCall(call);
  }

  private scanCall(call: CallExpr): void {
    const { model, stores } = this;
    const { file, callee } = call;
    const built = classesBuiltBy(model, call);
    // The object's own ancestors are traced in their turn.
    if (call.name === 'super' && this.chain.some(({ facts }) => facts === call.fn?.member?.owner)) return;
    for (const each of built) for (const member of each.facts.members.filter(runsOnNew)) this.runs(each.file, member);
    if (call.kind === 'new' && stores.holders.has(built[0])) this.follow(file, treeOf(file).at(call), 'holder');
    const callees = bodiesBehind(model, call);
    for (const fn of callees ?? []) this.runs(fn.file, fn);
    if (callees || !stores.isShared || globalName(model.symbols.of(call.callee))) return;
    if (callee.kind !== 'member' || !isCollection(model, callee.object)) this.lose(false);
  }

  protected storeInClass(facts: ClassFacts, name: string | undefined, role: Role): void {
    const { model } = this;
    const wired = model.classOf(facts);
    this.store(name, role);
    if (this.chain.includes(wired) || this.stores.holders.has(wired)) return;
    for (const each of model.hierarchy.withRelatives(wired)) {
      this.stores.holders.add(each);
      // A member such as `[Symbol.iterator]` runs without being named.
      for (const member of each.facts.members) if (member.name === '') this.runs(each.file, member);
    }
    // A base class from a package may call any method of the holder.
    if (!isAllSource(model, wired)) this.lose(false);
  }

  protected store(name: string | undefined, role: Role): void {
    if (name === undefined) return this.lose(true);
    this.stores.roles.set(name, (this.stores.roles.get(name) ?? new Set<Role>()).add(role));
  }
}
