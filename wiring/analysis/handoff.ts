// What other code does with an object that is handed to it while it is being built, as in `new Plugin(this)`.
// The object is followed forwards through parameters, variables and members.
import { globalName } from '../link/symbols';
import { contains } from '../source/text';
import type { Expr, FileFacts, FunctionFacts } from '../syntax/facts';
import { callAt, classAround, writeAt } from '../syntax/ranges';
import { ADDING_METHODS } from '../syntax/read-calls';
import { FUNCTIONS, type Node, type NodeOf, callOf, enclosing, isType, keyOf, treeOf, unwrapped } from '../syntax/tree';
import { bodiesBehind, membersNamed } from './callees';
import { ObjectSearch, type Role } from './object-search';
import { SETS_THIS, accessesByGlobal, isCollection, isPassive } from './standard-library';

const TAKES_NO_CALLBACK = new Set([...ADDING_METHODS, ...'get has delete includes indexOf at slice concat'.split(' ')]);

export class Handoff extends ObjectSearch {
  protected use(file: FileFacts, node: Node, role: Role): void {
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
      return ADDING_METHODS.has(call.name) && call.statement ? undefined : this.follow(file, callNode!, role);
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
      if (!isPassive(global)) this.lose(global.startsWith('Reflect.'));
      // Printing or copying a holder reads the object too, but writing to a holder leaves it alone.
      for (const access of accessesByGlobal(model, global, call, index))
        if (role === 'object' || access.kind === 'read') this.report(access);
      if (global === 'Object.assign' && index > 0) this.storeIn(file, call.args[0], 'holder');
      return this.follow(file, node, role);
    }
    const receiver = call.callee.kind === 'member' ? call.callee.object : undefined;
    if (receiver && isCollection(model, receiver))
      return ADDING_METHODS.has(call.name) ? this.storeIn(file, receiver, role) : this.follow(file, node, role);
    const setsThis = receiver && index === 0 && SETS_THIS.has(call.name) && !model.types.instanceOf(receiver);
    const target = setsThis ? { ...call, callee: receiver, name: 'name' in receiver ? receiver.name : '' } : call;
    const callees = bodiesBehind(model, target);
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

  protected assign(file: FileFacts, target: Node, role: Role): void {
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
}
