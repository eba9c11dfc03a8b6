// What the code around an expression does with a value that holds a class. A form that is not listed escapes.
import type { WiredClass } from '../../model/classes';
import type { Model } from '../../model/model';
import { type Range, sameRange } from '../../source/text';
import type { CallExpr, ClassFacts, Expr, FileFacts } from '../../syntax/facts';
import { callAt, classAround } from '../../syntax/ranges';
import { WHOLE_MODULE } from '../../syntax/read-modules';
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
} from '../../syntax/tree';
import { Construction } from '../construction';
import { classNamedBy } from '../receivers';
import { SETS_THIS } from '../standard-library';
import { calledOnCollection } from './builtins';
import type { Calls } from './calls';
import type { ConstructorTypes } from './constructor-types';
import { ANY, type Path, RESULT, type Step, binds, ends, gives, inItem, nodeAt, under, within } from './steps';

/** They test, compare or print a value, or drop it. An export is followed from its importers. */
const ONLY_LOOKS = new Set(
  `BinaryExpression UnaryExpression IfStatement WhileStatement DoWhileStatement ForStatement ForInStatement
  SwitchStatement SwitchCase ExpressionStatement ExportSpecifier Decorator`.split(/\s+/),
);
const REORDERS = new Set(['shift', 'unshift', 'splice', 'reverse', 'sort']);

export class Expressions {
  constructor(
    private readonly model: Model,
    private readonly wired: WiredClass,
    private readonly types: ConstructorTypes,
    private readonly calls: Calls,
  ) {}

  follow(file: FileFacts, at: Range, path: Path): Step[] {
    const stated = file.typedValues.filter(({ value }) => !value.cast && sameRange(value, at)).map(({ type }) => type);
    // A plain `new Job()` is told from the facts, so that the file need not be parsed again.
    const built = path.length === 0 && file.calls.find(({ kind, callee }) => kind === 'new' && callee === at);
    if (built && !built.callee.cast && stated.length === 0) return this.builtBy(built);
    const node = nodeAt(file, at);
    const selves =
      node.type === 'ObjectExpression' ? selvesIn(file, node).flatMap((self) => gives(file, self, path)) : [];
    return [...this.types.check(stated, path, file, node), ...selves, ...this.usedBy(file, node, node.parent!, path)];
  }

  private usedBy(file: FileFacts, node: Node, parent: Node, path: Path): Step[] {
    const up = (inner: Path | undefined, outer = parent): Step[] => gives(file, outer, inner);
    const into = (at: Node, inner = path): Step[] => binds(file, at, inner);
    if (ONLY_LOOKS.has(parent.type)) return [];
    switch (parent.type) {
      case 'TSAsExpression':
        return this.isNarrowedAway(file, node, path) ? [] : up(path);
      case 'TSSatisfiesExpression':
      case 'TSTypeAssertion':
      case 'TSNonNullExpression':
      case 'TSInstantiationExpression':
      case 'ChainExpression':
      case 'AwaitExpression':
      case 'LogicalExpression':
      case 'SequenceExpression':
        return up(path);
      case 'ConditionalExpression':
        return parent.test === node ? [] : up(path);
      case 'TemplateLiteral':
        return isType(parent.parent, 'TaggedTemplateExpression') ? ends('escapes', file, node) : [];
      case 'ArrayExpression': {
        const hasSpread = parent.elements.some((each) => isType(each, 'SpreadElement'));
        return up([hasSpread ? ANY : String(parent.elements.indexOf(node as never)), ...path]);
      }
      case 'Property':
        if (parent.value !== node || isType(parent.parent, 'ObjectPattern')) return [];
        return up(under(keyOf(parent) ?? ANY, parent.kind === 'get' ? within(path, RESULT) : path), parent.parent!);
      case 'SpreadElement': {
        const list = parent.parent!;
        if (list.type === 'ObjectExpression') return path.length > 0 ? up(path, list) : [];
        const item = inItem(path);
        return item ? this.usedBy(file, parent, list, item) : [];
      }
      case 'MemberExpression':
        return parent.object === node ? this.read(file, parent, path) : [];
      case 'JSXMemberExpression':
        return up(within(path, parent.property.name));
      case 'CallExpression':
      case 'NewExpression':
        return this.inCall(file, node, parent, path);
      case 'VariableDeclarator':
        return into(parent.id);
      case 'AssignmentPattern':
        return parent.right === node ? into(parent.left) : [];
      case 'AssignmentExpression':
        return parent.right === node ? [...into(parent.left), ...up(path)] : up(path);
      case 'ForOfStatement': {
        const [item, left] = [inItem(path), parent.left];
        return item ? into(left.type === 'VariableDeclaration' ? left.declarations[0].id : left, item) : [];
      }
      case 'ArrowFunctionExpression':
        return up([RESULT, ...path]);
      case 'ReturnStatement':
      case 'YieldExpression': {
        const fn = enclosing(parent, ...FUNCTIONS);
        if (!fn) return ends('escapes', file, node);
        const isItem = parent.type === 'YieldExpression' && !parent.delegate;
        const inner = [RESULT, ...(isItem ? [ANY] : []), ...path];
        return fn.type === 'FunctionDeclaration' && fn.id ? into(fn.id, inner) : up(inner, fn);
      }
      case 'PropertyDefinition':
      case 'AccessorProperty':
      case 'MethodDefinition': {
        const inner = 'kind' in parent && parent.kind === 'get' ? within(path, RESULT) : path;
        return inner && parent.value === node
          ? [{ kind: 'member', owner: classAround(file, parent)!, name: keyOf(parent) ?? ANY, path: inner }]
          : [];
      }
      case 'ExportDefaultDeclaration':
      case 'TSExportAssignment': {
        const exported = file.exports.get(parent.type === 'TSExportAssignment' ? WHOLE_MODULE : 'default');
        const target = exported && this.model.symbols.of(exported);
        return target?.kind === 'expr' ? [{ kind: 'variable', origin: target.expr, path }] : [];
      }
      case 'ClassDeclaration':
      case 'ClassExpression':
        return path.length > 0 || this.isPlannedFor(file.classes.find(({ body }) => sameRange(body, parent.body))!)
          ? []
          : ends('mixin', file, node);
      default:
        return ends('escapes', file, node);
    }
  }

  /** `value.key`, also as the method of a call. */
  private read(file: FileFacts, node: NodeOf<'MemberExpression'>, path: Path): Step[] {
    const key = keyOf(node) ?? ANY;
    const callNode = callOf(node);
    const call = callAt(file, callNode);
    // `Job.bind(null, 1)`, `make.call(this)`
    if (SETS_THIS.has(key) && (path.length === 0 || path[0] === RESULT)) return ends('escapes', file, node);
    if (!call || key === ANY || key === path[0])
      return key === 'length' || key === 'size' ? [] : gives(file, node, within(path, key));
    if (!inItem(path) && !['then', 'catch', 'finally'].includes(key)) return [];
    const effect = calledOnCollection(key, path);
    if (!effect) return ends('escapes', file, node);
    const fed = effect.parameters.flatMap((inner, index) =>
      inner && call.args[0] ? this.calls.calledBack(call.args[0], index, inner, file) : [],
    );
    // After `list.shift()`, the class may be at any index of the list.
    const list = unwrapped(node.object);
    const hasMoved = REORDERS.has(key) && path[0] !== ANY && isType(list, 'Identifier', 'MemberExpression');
    const moved = hasMoved ? binds(file, list, under(ANY, inItem(path))) : [];
    return [...gives(file, callNode!, effect.result), ...fed, ...moved];
  }

  private inCall(file: FileFacts, node: Node, parent: NodeOf<'CallExpression' | 'NewExpression'>, path: Path): Step[] {
    const call = callAt(file, parent);
    // The facts hold `__importStar(require('./job'))` as the module itself.
    if (!call) return gives(file, parent, path);
    if (parent.callee !== node)
      return [{ kind: 'argument', call, index: parent.arguments.indexOf(node as never), path }];
    if (path.length > 0 || call.kind === 'call') return gives(file, parent, within(path, RESULT));
    return this.builtBy(call);
  }

  private builtBy(call: CallExpr): Step[] {
    const { file } = call;
    const isNamed = !call.callee.cast && classNamedBy(this.model, call.callee) === this.wired.facts;
    return isNamed
      ? [{ kind: 'end', use: { kind: 'new', file, start: call.start, end: call.end, call } }]
      : ends('indirect', file, call);
  }

  /** A plain subclass is planned with its base. One that a decorator puts in the class's place must pass all arguments on. */
  private isPlannedFor(subclass: ClassFacts): boolean {
    const { model, wired } = this;
    if (model.get(Construction).wrappersOf(wired).includes(subclass)) return passesAllOn(subclass);
    const { parent, mixins } = model.hierarchy.heritageOf(model.classOf(subclass));
    return parent === wired && mixins.length === 0;
  }

  /** `options as Plain`, where `options: Plain | { kind: Kind }`, says that this is not the alternative with the class. */
  private isNarrowedAway(file: FileFacts, node: Node, [key]: Path): boolean {
    const { type, value } = file.typedValues.find((each) => sameRange(each.value, node)) ?? {};
    const shape =
      value?.kind === 'name' && value.binding?.annotation?.kind === 'union'
        ? this.model.types.instance(type)
        : undefined;
    const names =
      shape?.kind === 'shape' && shape.type.kind === 'object' ? shape.type.members.map(({ name }) => name) : [];
    return key !== undefined && key !== ANY && names.length > 0 && !names.includes('') && !names.includes(key);
  }
}

/** The `this` of `{ kind: Job, make() { return new this.kind(); } }`. */
function selvesIn(file: FileFacts, object: Node): Node[] {
  const selves = treeOf(file).find(object, 'ThisExpression');
  return selves.filter((self) => enclosing(self, 'FunctionExpression')?.parent?.parent === object);
}

/** No constructor, or `constructor(...args) { super(...args); }`. */
function passesAllOn({ ctor }: ClassFacts): boolean {
  const rest = ctor?.fn!.parameters.at(0);
  const isAll = (arg: Expr): boolean =>
    arg.kind === 'spread' &&
    arg.value.kind === 'name' &&
    (arg.value.name === 'arguments' || (rest?.isRest === true && arg.value.binding === rest.binding));
  return ctor?.superCalls.every(({ args }) => args.length === 1 && isAll(args[0])) ?? true;
}
