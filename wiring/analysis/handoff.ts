// What other code does with an object that is handed to it while it is being built, as in `new Plugin(this)`.
// The object is followed forwards through parameters and variables. Where it is stored in a member, it is picked up
// again wherever running code reads a member of that name. The order of statements is ignored.
import { bindingOf, globalName } from '../link/symbols';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { type Range, contains } from '../source/text';
import type { CallExpr, ClassFacts, Expr, FileFacts, FunctionFacts } from '../syntax/facts';
import { callAt, classAround, referencesIn, writeAt } from '../syntax/ranges';
import {
  FUNCTIONS,
  type Node,
  type NodeOf,
  callOf,
  enclosing,
  isType,
  keyOf,
  treeOf,
  unwrapped,
  wrapped,
} from '../syntax/tree';
import { calleesOf, classesBuiltBy, isAllSource, isCollection, membersNamed, runsOnNew } from './callees';
import { type Access, accessesByGlobal } from './global-functions';

/**
 * A value is the `object` itself, or a `holder` that has it in a member. A collection counts as its elements, and a
 * function as its result.
 */
type Role = 'object' | 'holder';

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
const ADDS = new Set(['push', 'unshift', 'splice', 'fill', 'add', 'set']);
const TAKES_NO_CALLBACK = new Set([...ADDS, ...'get has delete includes indexOf at slice concat'.split(' ')]);
const SETS_THIS = new Set(['call', 'apply', 'bind']);

export class Handoff {
  private readonly running = new Map<Range, FileFacts>();
  private readonly pending: [FileFacts, Node, Role][] = [];
  private readonly seen = { object: new Set<Node>(), holder: new Set<Node>() };
  private readonly reported = new Set<string>();
  private found: (Access | Lost)[] = [];

  constructor(
    private readonly model: Model,
    /** The class of the object, then its ancestors. */
    private readonly chain: WiredClass[],
    private readonly stores: Stores,
  ) {}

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

  private report(result: Access | Lost): void {
    if (this.reported.size < this.reported.add(JSON.stringify(result)).size) this.found.push(result);
  }

  private lose(inProject: boolean): void {
    this.report({ kind: 'lost', inProject });
    for (const { file, facts } of this.stores.holders) for (const member of facts.members) this.runs(file, member);
  }

  private loseIn({ callee }: CallExpr): void {
    const { symbols, types } = this.model;
    const receiver = callee.kind === 'member' ? types.instanceOf(callee.object) : undefined;
    const isInherited = callee.kind === 'this' || (callee.kind === 'member' && callee.object.kind === 'this');
    this.lose(!symbols.isForeign(callee) && receiver?.kind !== 'external' && !isInherited);
  }

  private follow(file: FileFacts, node: Node, role: Role): void {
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
    const callees = calleesOf(model, call);
    for (const fn of callees ?? []) this.runs(fn.file, fn);
    if (callees || !stores.isShared || globalName(model.symbols.of(call.callee))) return;
    if (callee.kind !== 'member' || !isCollection(model, callee.object)) this.lose(false);
  }

  /** Looks at what the code around an expression does with its value. */
  private use(file: FileFacts, node: Node, role: Role): void {
    const parent = node.parent!;
    switch (parent.type) {
      case 'MemberExpression':
        return parent.object === node ? this.useMember(file, parent, role) : undefined;
      case 'CallExpression':
      case 'NewExpression':
        return parent.callee === node ? this.follow(file, parent, role) : this.pass(file, parent, node, role);
      case 'VariableDeclarator':
        return this.assign(file, parent.id, role);
      case 'AssignmentExpression':
        if (parent.right === node) this.assign(file, parent.left, role);
        return this.follow(file, parent, role);
      case 'AssignmentPattern':
      case 'ForOfStatement':
        return this.assign(file, parent.left, role);
      case 'PropertyDefinition':
        return this.storeInClass(classAround(file, parent)!, keyOf(parent), role);
      case 'Property':
        this.store(keyOf(parent), role);
        return this.follow(file, parent.parent!, 'holder');
      case 'SpreadElement':
        if (!isType(parent.parent, 'ObjectExpression')) return this.follow(file, parent, role);
        if (role === 'object') this.report({ kind: 'read', name: '*' });
        return this.follow(file, parent.parent, 'holder');
      case 'ForInStatement':
        return role === 'object' ? this.report({ kind: 'read', name: '*' }) : undefined;
      case 'BinaryExpression':
        if (parent.operator === 'in' && role === 'object')
          this.report({ kind: 'read', name: isType(parent.left, 'Literal') ? String(parent.left.value) : '*' });
        return parent.operator === '+' ? this.lose(false) : undefined;
      case 'ReturnStatement':
      case 'ArrowFunctionExpression':
        return this.returnFrom(file, enclosing(node, ...FUNCTIONS)!, role);
      case 'ArrayExpression':
      case 'AwaitExpression':
      case 'ConditionalExpression':
      case 'LogicalExpression':
      case 'SequenceExpression':
        return this.follow(file, parent, role);
      case 'ExpressionStatement':
      case 'IfStatement':
      case 'UnaryExpression':
      case 'TSTypeQuery':
      case 'TSQualifiedName':
        return;
      default:
        return this.lose(false);
    }
  }

  private useMember(file: FileFacts, node: NodeOf<'MemberExpression'>, role: Role): void {
    const name = keyOf(node);
    const callNode = callOf(node);
    const call = callAt(file, callNode);
    const receiver = call?.callee.kind === 'member' ? call.callee.object : undefined;
    if (call && receiver && isCollection(this.model, receiver)) {
      const [callback] = call.args;
      if (callback?.kind === 'function') for (const each of callback.fn.parameters) this.enter(callback.fn, each, role);
      else if (callback && !TAKES_NO_CALLBACK.has(call.name)) this.lose(true);
      return ADDS.has(call.name) && call.statement ? undefined : this.follow(file, callNode!, role);
    }
    const kind = writeAt(file, node) ? 'write' : 'read';
    const isElement = isType(node.property, 'Literal') && typeof node.property.value === 'number';
    if (role === 'object' && !isElement) this.report({ kind, name: name ?? '*' });
    if (isElement || name === undefined) this.follow(file, node, role);
    // A method that neither the object nor a holder has, such as `forEach` of a list whose type is not written.
    const classes = [...this.chain, ...this.stores.holders];
    const isKnown = classes.some(({ facts }) => facts.members.some((member) => member.name === name));
    if (name === undefined || (call && !isKnown && !(receiver && this.model.types.instanceOf(receiver))))
      this.lose(false);
  }

  private pass(file: FileFacts, node: NodeOf<'CallExpression' | 'NewExpression'>, argument: Node, role: Role): void {
    const { model } = this;
    const call = callAt(file, node);
    if (!call) return this.lose(true);
    const index = node.arguments.findIndex((each) => each === argument);
    const global = globalName(model.symbols.of(call.callee));
    if (global) {
      // Printing or copying a holder reads the object too, but writing to a holder leaves it alone.
      for (const access of accessesByGlobal(model, global, call, index))
        if (role === 'object' || access.kind === 'read') this.report(access);
      if (global === 'Object.assign' && index > 0) this.storeIn(file, call.args[0], 'holder');
      return this.follow(file, node, role);
    }
    const receiver = call.callee.kind === 'member' ? call.callee.object : undefined;
    if (receiver && isCollection(model, receiver))
      return ADDS.has(call.name) ? this.storeIn(file, receiver, role) : this.follow(file, node, role);
    const setsThis = receiver && index === 0 && SETS_THIS.has(call.name) && !model.types.instanceOf(receiver);
    const target = setsThis ? { ...call, callee: receiver, name: 'name' in receiver ? receiver.name : '' } : call;
    const callees = calleesOf(model, target);
    if (!callees) return this.loseIn(target);
    const spread = node.arguments.findIndex(({ type }) => type === 'SpreadElement');
    for (const fn of callees) {
      this.runs(fn.file, fn);
      if (fn.usesArguments) this.lose(true);
      const parameters = fn.parameters.filter(({ name }) => name !== 'this');
      if (setsThis) for (const each of treeOf(fn.file).find(fn, 'ThisExpression')) this.follow(fn.file, each, role);
      else
        for (const [at, each] of parameters.entries())
          if (spread >= 0 && spread <= index ? at >= spread : at === index || (each.isRest && at < index))
            this.enter(fn, each, role);
    }
  }

  private enter({ file, member }: FunctionFacts, parameter: FunctionFacts['parameters'][number], role: Role): void {
    if (parameter.isProperty) this.storeInClass(member!.owner, parameter.name, role);
    this.assign(file, treeOf(file).at(parameter.nameRange), role);
  }

  private returnFrom(file: FileFacts, fn: NodeOf<(typeof FUNCTIONS)[number]>, role: Role): void {
    // As in `return new Proxy(this, traps)`, which the container gets once construction is over.
    if (isType(fn.parent, 'MethodDefinition') && fn.parent.kind === 'constructor') return;
    if (isType(fn.parent, 'MethodDefinition')) this.storeInClass(classAround(file, fn)!, keyOf(fn.parent), role);
    else if (fn.type !== 'FunctionDeclaration') this.follow(file, fn, role);
    else if (fn.id) this.assign(file, fn.id, role);
    else this.lose(true);
  }

  /** The value is given to a variable, a pattern or a member. */
  private assign(file: FileFacts, target: Node, role: Role): void {
    const node = unwrapped(target);
    switch (node.type) {
      case 'Identifier': {
        const tree = treeOf(file);
        const variable = tree.variableOf(node);
        if (!variable) return this.lose(true);
        if (variable.scope.block !== (tree.program as object))
          return tree.readsOf(variable).forEach((read) => this.follow(file, read, role));
        this.stores.isShared ||= file.bindings.get(node.name)?.init?.kind !== 'function';
        return this.store(node.name, role);
      }
      case 'VariableDeclaration':
        return this.assign(file, node.declarations[0].id, role);
      case 'AssignmentPattern':
        return this.assign(file, node.left, role);
      case 'RestElement':
        return this.assign(file, node.argument, role);
      case 'ArrayPattern':
        return node.elements.forEach((element) => element && this.assign(file, element, role));
      case 'ObjectPattern':
        for (const part of node.properties) {
          const name = part.type === 'Property' ? keyOf(part) : undefined;
          if (role === 'object') this.report({ kind: 'read', name: name ?? '*' });
          else if (name === undefined) this.lose(true);
        }
        return;
      default: {
        const write = writeAt(file, node);
        if (!write) return this.lose(true);
        return this.storeIn(file, write.key ? write.object : { ...write, kind: 'member' }, role, !write.key);
      }
    }
  }

  /** The value is added to a collection, or with `replaces`, assigned to a member. */
  private storeIn(file: FileFacts, place: Expr, role: Role, replaces = false): void {
    const { types, values } = this.model;
    // A collection that came from elsewhere has other names too.
    const made = replaces ? 'new' : types.declarationOf(place)?.value?.kind;
    if (made !== 'new' && made !== 'array' && made !== 'object') return this.lose(true);
    if (place.kind === 'name' && !place.binding?.imported) return this.assign(file, treeOf(file).at(place), role);
    if (place.kind !== 'member') return this.lose(true);
    const { object, name } = place;
    const owner = types.instanceOf(object) ?? values.value(object);
    if (owner.kind !== 'class') return this.lose(owner.kind !== 'external');
    for (const { kind, fn } of membersNamed(this.model, owner.facts, name))
      if (kind === 'setter' && fn) this.enter(fn, fn.parameters[0], role);
    const isBeingBuilt =
      this.chain.some(({ facts }) => facts === owner.facts) ||
      (owner.facts.ctor !== undefined && owner.facts.file === file && contains(owner.facts.ctor, place.start));
    this.stores.isShared ||= object.kind !== 'this' || object.isStatic || !isBeingBuilt;
    this.storeInClass(owner.facts, name, role);
  }

  private storeInClass(facts: ClassFacts, name: string | undefined, role: Role): void {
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

  private store(name: string | undefined, role: Role): void {
    if (name === undefined) return this.lose(true);
    this.stores.roles.set(name, (this.stores.roles.get(name) ?? new Set<Role>()).add(role));
  }
}
