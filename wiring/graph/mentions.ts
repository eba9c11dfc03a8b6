// Code can register only a token that it gets hold of. This follows a token through the project to see who does.
import type { Container } from '../containers/description';
import type { Token } from '../link/tokens';
import type { Model } from '../model/model';
import { type Range, anyContains, contains, sameRange } from '../source/text';
import type { Binding, CallExpr, FileFacts } from '../syntax/facts';
import { mayMention } from '../syntax/source-text';
import { type Node, enclosing, isType, keyOf, treeOf, wrapped } from '../syntax/tree';
import { CarrierUses, isInInjection } from './carrier-uses';
import { isHarmlessArgument, isInspected } from './harmless-calls';
import type { FileRange } from './sites';

/** The calls that take a token without registering it. */
const ASKS = /^(is(Current)?Bound\w*|isRegistered|has|forwardRef|delay|LazyServiceIdentif\w+|decorate|un[bB]ind\w*)$/;

/** The search for one token. */
export class Mentions {
  /** The top-level names that stand for the token, or for something that holds it. */
  readonly carriers = new Set<Binding>();
  private readonly uses: CarrierUses;

  /** `isRead` says whether a place lies in a registration or module that is understood. */
  constructor(
    private readonly model: Model,
    private readonly container: Container,
    private readonly token: Token,
    private readonly files: FileFacts[],
    private readonly isRead: (place: FileRange) => Range | undefined,
  ) {
    this.uses = new CarrierUses(model, container, token, files);
  }

  /** Whether the token reaches code whose registrations were not read. */
  isHandedOn(): boolean {
    const { token } = this;
    if (token.class && !token.class.binding?.topLevel) return true;
    if (token.class) this.carriers.add(token.class.binding!);
    else {
      // A string that no literal spells is built at run time, so unseen code may build it too.
      const origins = this.origins();
      if (origins.length === 0 || origins.some((place) => this.escapes(place))) return true;
    }
    for (const carrier of this.carriers)
      if (this.uses.isForFramework(carrier) || this.uses.of(carrier).some((place) => this.escapes(place))) return true;
    return this.uses.mayHaveMissedOne();
  }

  /** Where the token is made: one call, or each place that spells its text. */
  private origins(): FileRange[] {
    const { label, site, file } = this.token;
    if (site && file) return [{ file: site.file, start: site.start, end: site.end }];
    return this.files
      .filter((each) => [...'\'"`'].some((mark) => mayMention(each, mark + label + mark)))
      .flatMap((each) => stringsIn(each, label).map(({ start, end }) => ({ file: each, start, end })));
  }

  /** Whether code that was not read may get the token from here. A constant that holds it joins `carriers`. */
  private escapes(place: FileRange): boolean {
    const { file, start, end } = place;
    if (isInInjection(this.model, place) || isOnlyUsed(treeOf(file).at(place))) return false;
    const call = file.calls.find((each) => each.callee.end <= start && end < each.end);
    if (this.isTransformed(place)) return true;
    const holder = holderAt(file, start);
    const read = this.isRead(place);
    if (read && (!call || call.start <= read.start)) {
      // A provider that is kept in a constant may be listed elsewhere too. A bundle's calls say the same wherever it goes.
      const isInBundle = holder?.init?.kind === 'new' && call?.fn !== undefined && call.start === read.start;
      if (holder?.kind === 'variable' && !isInBundle && this.isData(holder, start)) this.carriers.add(holder);
      return false;
    }
    // `forwardRef(() => Job)` and `Symbol.for('job')` give the token again.
    if (call && this.onlyAsks(call)) return /^(forwardRef|delay)$/.test(call.name) && this.escapes(call);
    if (call && this.makesToken(call)) return this.escapes(call);
    if (call && call.name !== 'freeze') return !this.isHarmless(place, call);
    if (!holder || !this.isData(holder, start)) return true;
    this.carriers.add(holder);
    return false;
  }

  private isHarmless(place: FileRange, { args }: CallExpr): boolean {
    const { model, token } = this;
    const isItself = args.some((arg) => sameRange(arg, place) && this.uses.isToken(model.values.value(arg)));
    return isHarmlessArgument(model, place.file, treeOf(place.file).at(place), isItself ? token : undefined);
  }

  /** A list's method that cannot be followed, such as `reduce`, may give any of its items. */
  private isTransformed({ file, start }: FileRange): boolean {
    const { values } = this.model;
    return file.calls.some(
      (call) =>
        call.callee.kind === 'member' &&
        contains(call.callee, start) &&
        (call.holder !== undefined || call.statement === undefined) &&
        values.value(call.callee.object).kind === 'array' &&
        values.value(call).kind === 'result',
    );
  }

  /** Whether the place is part of what a name is initialized with, as against code that runs later. */
  private isData({ kind, init }: Binding, at: number): boolean {
    if (init?.kind === 'class')
      return init.facts.members.some((member) => member.isStatic && member.kind === 'field' && contains(member, at));
    return kind !== 'function' && init?.kind !== 'function';
  }

  private onlyAsks({ name, callee }: CallExpr): boolean {
    const { lookups, injectFunctions = {}, pointDecorators, registering } = this.container;
    if (ASKS.test(name) || registering.modules?.enhancers.test(name)) return true;
    return callee.kind === 'member'
      ? lookups.methods.test(name)
      : Object.hasOwn(injectFunctions, name) || Object.hasOwn(pointDecorators, name);
  }

  private makesToken(call: CallExpr): boolean {
    return /^(for|create)$/.test(call.name) && this.uses.isToken(this.model.values.value(call));
  }
}

const defaultExports = new WeakMap<FileFacts, Binding>();

/** The top-level name whose declaration holds an offset. `export default { ... }` counts as declaring `default`. */
function holderAt(file: FileFacts, at: number): Binding | undefined {
  const named = [...file.bindings.values()].find(({ statements }) => statements?.some((each) => contains(each, at)));
  const init = file.exports.get('default');
  if (named || !init || !contains(init, at) || init.kind === 'name') return named;
  if (!defaultExports.has(file))
    defaultExports.set(file, {
      name: 'default',
      kind: 'variable',
      file,
      start: at,
      topLevel: true,
      fn: undefined,
      init,
    });
  return defaultExports.get(file);
}

function stringsIn(file: FileFacts, value: string): Node[] {
  const tree = treeOf(file);
  return tree
    .find(tree.program, 'Literal', 'TemplateLiteral')
    .filter((node) => (node.type === 'Literal' ? node.value : node.quasis[0].value.cooked) === value)
    .filter(({ parent, start }) => parent!.type !== 'TSLiteralType' && !anyContains(file.imports, start));
}

/** A use that hands the value to nobody. An exported name is followed to where it is imported. */
function isOnlyUsed(value: Node): boolean {
  const node = wrapped(value);
  const parent = node.parent!;
  if (isType(parent, 'ExportSpecifier', 'ExportDefaultDeclaration', 'TSExportAssignment'))
    return value.type === 'Identifier';
  if (isInspected(node)) return true;
  // `inject: [Token]` and `deps: [{ token: Token }]` ask for it.
  for (let list = enclosing(node, 'ArrayExpression'); list; list = enclosing(list, 'ArrayExpression'))
    if (['inject', 'deps'].includes(keyOf(wrapped(list).parent!) ?? '')) return true;
  return false;
}
