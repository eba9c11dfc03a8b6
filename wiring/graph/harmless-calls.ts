// The calls that take a token and cannot lead to its registration, such as `new Logger(Orders)`.
import { packageNameOf } from '../config/packages';
import type { Token } from '../link/tokens';
import { ownMember } from '../link/types';
import type { Value } from '../link/values';
import type { Model } from '../model/model';
import { contains } from '../source/text';
import type { CallExpr, ClassFacts, FileFacts, FunctionFacts } from '../syntax/facts';
import { accessAt, occurrencesOf } from '../syntax/occurrences';
import { callAt } from '../syntax/ranges';
import { type Node, accessOn, callOf, enclosing, isType, treeOf, unwrapped, wrapped } from '../syntax/tree';

/** `package:export` for what logs, validates or describes its arguments, and does not give them back. A global has no package. */
const REGISTERS_NOTHING = [
  /^:(console\.|String$|Symbol$|JSON\.stringify$|Reflect\.(get|has)(Own)?Metadata|\w*Error$)/,
  /^(node:)?(assert:|util:(inspect|format))/,
  /^@nestjs\/common:((Console)?Logger\b|\w+Exception$)/,
  /^(pino|nestjs-pino|winston|nest-winston|log4js|bunyan|tslog|loglevel|debug|@tsed\/logger):(?!\w*Module)/,
  /^(class-transformer|class-validator|@nestjs\/swagger|@nestjs\/mapped-types):/,
];

/** Whether the call that a node is an argument of, alone or inside a literal, registers nothing with it. */
export function isHarmlessArgument(model: Model, file: FileFacts, node: Node, token: Token | undefined): boolean {
  return new Flow(model, token).isPassedSafely(file, node);
}

/** A use that only tests the value, builds an instance of it, or extends it. */
export function isInspected(node: Node): boolean {
  const parent = node.parent!;
  return (
    isType(parent, 'UnaryExpression', 'SwitchCase') ||
    (isType(parent, 'BinaryExpression') && parent.operator !== '+') ||
    (isType(parent, 'NewExpression') && parent.callee === node) ||
    ('superClass' in parent && parent.superClass === node)
  );
}

/** Follows a value through parameters, local variables and private members. Anywhere else, it may be registered. */
class Flow {
  private readonly seen = new Set<Node>();

  /** `token` is undefined where the value only holds one, so that a member of it may be the token. */
  constructor(
    private readonly model: Model,
    private readonly token: Token | undefined,
  ) {}

  isPassedSafely(file: FileFacts, value: Node): boolean {
    let argument = wrapped(value);
    while (isPartOfLiteral(argument)) argument = wrapped(argument.parent!);
    const { parent } = argument;
    if (!isType(parent, 'CallExpression', 'NewExpression') || parent.callee === argument) return false;
    const call = callAt(file, parent);
    if (!call) return false;
    const callee = this.calleeOf(call);
    if (typeof callee === 'string') return REGISTERS_NOTHING.some((pattern) => pattern.test(callee));
    if (!callee || argument !== wrapped(value) || call.args.some(({ kind }) => kind === 'spread')) return false;
    const index = (parent.arguments as Node[]).indexOf(argument);
    return callee.every((fn) => this.staysIn(fn, index));
  }

  /** A package's export as `package:name`, or every body that the call may run. */
  private calleeOf({ callee, name }: CallExpr): string | FunctionFacts[] | undefined {
    const { values, types, hierarchy } = this.model;
    if (callee.kind === 'this')
      return callee.isSuper && callee.owner?.base ? this.constructorOf(values.value(callee.owner.base)) : undefined;
    const instance = callee.kind === 'member' ? types.instanceOf(callee.object) : undefined;
    if (instance?.kind === 'external') return `${packageNameOf(instance.module)}:${instance.path}.${name}`;
    if (instance?.kind === 'class') {
      const members = hierarchy.sharingMembers(instance.facts).flatMap((facts) => facts.members);
      const named = members.filter((member) => member.name === name);
      const arePlain = named.every(({ kind, decorators }) => kind === 'method' && decorators.length === 0);
      return arePlain ? (bodies(named.map(({ fn }) => fn!)) ?? this.packageExport(instance.facts, name)) : undefined;
    }
    const value = values.value(callee);
    if (value.kind === 'declared') return this.inPackage(value.binding.file, value.path);
    return value.kind === 'function' ? bodies([value.fn]) : this.constructorOf(value);
  }

  private constructorOf(value: Value): string | FunctionFacts[] | undefined {
    if (value.kind === 'external') return `${packageNameOf(value.module)}:${value.path}`;
    if (value.kind !== 'class') return undefined;
    const { hierarchy, classOf, values } = this.model;
    const lineage = hierarchy.lineage(classOf(value.facts)).map(({ facts }) => facts);
    const declarer = lineage.find(({ ctor }) => ctor);
    if (declarer) return bodies([declarer.ctor!.fn!]) ?? this.packageExport(declarer);
    const { base } = lineage.at(-1)!;
    const root = base && values.value(base);
    return root?.kind === 'external' ? this.constructorOf(root) : undefined;
  }

  private packageExport({ file, name }: ClassFacts, member?: string): string | undefined {
    return this.inPackage(file, member ? `${name}.${member}` : name);
  }

  private inPackage({ path }: FileFacts, name: string): string | undefined {
    const { project } = this.model;
    return project.isSource(path) ? undefined : `${project.config.packageOf(path)?.name}:${name}`;
  }

  private staysIn(fn: FunctionFacts, index: number): boolean {
    const { file, usesArguments, member } = fn;
    const parameters = fn.parameters.filter(({ name }) => name !== 'this');
    if (usesArguments || parameters.slice(0, index + 1).some(({ isRest }) => isRest)) return false;
    const parameter = parameters.at(index);
    if (!parameter) return true;
    if (parameter.isProperty && !this.staysInMember(member!.owner, parameter.name)) return false;
    return parameter.name !== '' && this.staysInVariable(file, treeOf(file).at(parameter.nameRange));
  }

  private staysInVariable(file: FileFacts, identifier: Node): boolean {
    const tree = treeOf(file);
    const variable = tree.variableOf(identifier);
    if (!variable || variable.scope.variableScope.block.type === 'Program') return false;
    return tree.readsOf(variable).every((read) => this.stays(file, read));
  }

  private staysInMember(owner: ClassFacts, name: string): boolean {
    const member = ownMember(owner, name);
    const isPrivate = name.startsWith('#') || member?.accessibility === 'private';
    if (!isPrivate || !member || ('kind' in member && member.kind !== 'field')) return false;
    const accesses = occurrencesOf(owner.file, name, owner.body).flatMap((each) => accessAt(each) ?? []);
    return accesses.every((access) => access.type === 'MemberExpression' && this.stays(owner.file, access));
  }

  private stays(file: FileFacts, value: Node): boolean {
    const node = wrapped(value);
    if (this.seen.has(node)) return true;
    this.seen.add(node);
    const parent = node.parent!;
    if (isInspected(node) || isType(parent, 'IfStatement', 'ExpressionStatement', 'TSTypeQuery')) return true;
    // A class or a symbol cannot be rebuilt from its members or its text, as a string can.
    if (this.token && this.token.kind !== 'string') {
      const access = accessOn(node);
      if (access) return access.name !== 'prototype' && (access.name === 'toString' || !callOf(access.node));
      if (isType(parent, 'TemplateLiteral')) return !isType(parent.parent, 'TaggedTemplateExpression');
      if (isKnownString(value)) return true;
    }
    if (isType(parent, 'ConditionalExpression') && parent.test === node) return true;
    if (isType(parent, 'ConditionalExpression', 'LogicalExpression')) return this.stays(file, parent);
    if (isType(parent, 'VariableDeclarator')) return this.staysInVariable(file, parent.id);
    if (!isType(parent, 'AssignmentExpression')) return this.isPassedSafely(file, node);
    return parent.left === node || (this.stays(file, parent) && this.staysInTarget(file, parent.left));
  }

  private staysInTarget(file: FileFacts, target: Node): boolean {
    const write = file.writes.find(({ start }) => start === target.start);
    if (!write) return this.staysInVariable(file, target);
    const { object, name } = write;
    return object.kind === 'this' && object.owner !== undefined && this.staysInMember(object.owner, name);
  }
}

function bodies(functions: FunctionFacts[]): FunctionFacts[] | undefined {
  const written = functions.filter(({ hasBody }) => hasBody);
  return written.length > 0 ? written : undefined;
}

/** `{ type: [X] }` and `() => X`. */
function isPartOfLiteral(node: Node): boolean {
  const { parent } = node;
  return (
    isType(parent, 'Property', 'ObjectExpression', 'ArrayExpression') ||
    (isType(parent, 'ArrowFunctionExpression') && parent.body === node)
  );
}

/** The second `x` in `typeof x === 'string' ? x : x.name`, which is not the class. */
function isKnownString(read: Node): boolean {
  const branch = enclosing(read, 'ConditionalExpression', 'IfStatement');
  const test = branch?.test;
  if (!isType(read, 'Identifier') || !isType(test, 'BinaryExpression') || !isType(test.right, 'Literal')) return false;
  const { left, operator, right } = test;
  const tested = isType(left, 'UnaryExpression') && left.operator === 'typeof' ? unwrapped(left.argument) : undefined;
  if (!isType(tested, 'Identifier') || tested.name !== read.name || right.value !== 'string') return false;
  const arm = operator.startsWith('!') ? branch!.alternate : branch!.consequent;
  return arm !== null && contains(arm, read.start);
}
