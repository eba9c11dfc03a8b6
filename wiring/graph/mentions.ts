// Code can register only a token that it gets hold of. This follows a token through the project to see who does.
import path from 'node:path';
import { packageNameOf } from '../config/packages';
import type { Container } from '../containers/description';
import type { Target } from '../link/symbols';
import type { Token } from '../link/tokens';
import { type Value, optionsOf } from '../link/values';
import type { Model } from '../model/model';
import { type Range, anyContains, contains, sameRange } from '../source/text';
import type { Binding, CallExpr, FileFacts, Reference } from '../syntax/facts';
import { namesMember } from '../syntax/occurrences';
import { WHOLE_MODULE } from '../syntax/read-modules';
import { mayMention } from '../syntax/source-text';
import { type Node, accessOn, enclosing, isType, keyOf, treeOf, wrapped } from '../syntax/tree';
import { isHarmlessArgument, isInspected } from './harmless-calls';
import { tokenIn } from './needs';

type Occurrence = Range & { file: FileFacts };

/** The calls that take a token without registering it. */
const ASKS = /^(is(Current)?Bound\w*|isRegistered|has|forwardRef|delay|LazyServiceIdentif\w+|decorate|un[bB]ind\w*)$/;

/** An export that each importer names as it likes. */
const isNameless = (name: string): boolean => name === 'default' || name === WHOLE_MODULE;

/** The search for one token. */
export class Mentions {
  /** The top-level names that stand for the token, or for something that holds it. */
  readonly carriers = new Set<Binding>();
  private readonly names = new Set<string>();
  /** A use was seen that may or may not lead to the token. */
  private hasDoubtfulUse = false;

  /** `isRead` says whether a place lies in a registration or module that is understood. */
  constructor(
    private readonly model: Model,
    private readonly container: Container,
    private readonly token: Token,
    private readonly files: FileFacts[],
    private readonly isRead: (place: Occurrence) => Range | undefined,
  ) {}

  /** Whether the token reaches code whose registrations were not read. */
  isHandedOn(): boolean {
    const { token } = this;
    if (token.class && !token.class.binding?.topLevel) return true;
    if (token.class) this.carriers.add(token.class.binding!);
    else {
      // A string that is spelled nowhere is put together at run time, and whatever does that can do it again.
      const origins = this.origins();
      if (origins.length === 0 || origins.some((place) => this.escapes(place))) return true;
    }
    for (const carrier of this.carriers)
      if (this.isForFramework(carrier) || this.usesOf(carrier).some((place) => this.escapes(place))) return true;
    if (this.hasDoubtfulUse) return true;
    const words = [...this.names, ...(token.file ? [] : [token.label])];
    const namesIt = (file: { text: string }): boolean => words.some((word) => mayMention(file, word));
    const { project } = this.model;
    // A script may also get hold of a name through `require`, or as a global.
    const isImported = ({ bindings }: FileFacts): boolean => words.some((word) => bindings.get(word)?.imported);
    return (
      // eslint-disable-next-line no-restricted-syntax -- A file that could not be opened may say anything.
      project.unreadable().some((file) => !file.text || namesIt(file)) ||
      project.unreadableScripts().some((each) => namesIt(each) && !project.config.isTestFile(each.file)) ||
      this.files.some(
        (file) => !project.isWritable(file.path) && namesIt(file) && !isImported(file) && hasName(file, words),
      )
    );
  }

  /** Where the token is made: one call, or each place that spells its text. */
  private origins(): Occurrence[] {
    const { label, site, file } = this.token;
    if (site && file) return [{ file: site.file, start: site.start, end: site.end }];
    return this.files
      .filter((each) => [...'\'"`'].some((mark) => mayMention(each, mark + label + mark)))
      .flatMap((each) => stringsIn(each, label).map(({ start, end }) => ({ file: each, start, end })));
  }

  private usesOf(carrier: Binding): Occurrence[] {
    const names = new Set([carrier.name]);
    const places: Occurrence[] = [];
    for (const name of names) {
      if (!isNameless(name)) this.names.add(name);
      else if (name === carrier.name) this.names.add(path.parse(carrier.file.path).name);
      for (const file of isNameless(name) ? this.files : this.files.filter((each) => mayMention(each, name))) {
        this.hasDoubtfulUse ||= isNameless(name)
          ? this.mayLoad(file, carrier.file)
          : takesFromDynamicImport(file, name);
        for (const [exported, expr] of file.exports) {
          const isNamed = (expr.kind === 'name' || expr.kind === 'member') && expr.name === name;
          if ((isNamed || expr.kind === 'class') && leadsTo(this.model.symbols.of(expr), carrier)) names.add(exported);
        }
        for (const reference of file.references) {
          const place = this.mayName(reference, name, carrier) && this.useAt(file, reference, name, carrier);
          if (place) places.push(place);
        }
      }
    }
    return places;
  }

  /** A default export that nothing imports is there for a framework to load. */
  private isForFramework(carrier: Binding): boolean {
    const importsIt = (binding: Binding): boolean => leadsTo(this.model.symbols.ofBinding(binding), carrier);
    return (
      isNameless(carrier.name) &&
      !this.files.some(({ imports }) => imports.some(({ bindings }) => bindings.some(importsIt)))
    );
  }

  /** Whether a file may get another's exports by `import()`, or through an alias that leads nowhere. */
  private mayLoad(file: FileFacts, other: FileFacts): boolean {
    const { symbols } = this.model;
    const { name } = path.parse(other.path);
    const loaded = file.loads.map((each) => symbols.of(each));
    return (
      loaded.some((target) => target.kind === 'module' && target.file === other) ||
      file.imports.some(
        ({ specifier }) => specifier.endsWith(`/${name}`) && this.isUnresolved(symbols.moduleOf(file, specifier)),
      )
    );
  }

  /** Told from the facts, so that few files are parsed again. */
  private mayName({ binding, inType, member }: Reference, name: string, carrier: Binding): boolean {
    if (inType || !binding?.imported) return !inType && binding === carrier;
    const imported = binding.imported.name;
    if (member === name) return true;
    if (!isNameless(name)) return imported === name || (member !== undefined && mayMention(binding.file, `.${name}`));
    return (imported === '*' || imported === 'default') && leadsTo(this.model.symbols.ofBinding(binding), carrier);
  }

  /** The expression that begins at a reference, where it gives the token or something that may hold it. */
  private useAt(file: FileFacts, reference: Reference, name: string, carrier: Binding): Occurrence | undefined {
    if (this.isInInjection({ ...reference, file })) return undefined;
    const { symbols, values } = this.model;
    const members: string[] = [];
    let node = treeOf(file).at(reference);
    for (let access = accessOn(node); access; access = accessOn(node)) {
      members.push(access.name);
      node = access.node;
    }
    const isSpelled = !isNameless(name) && [reference.binding!.imported?.name, ...members].includes(name);
    let target = symbols.ofBinding(reference.binding!);
    while (target.kind === 'module' && members.length > 0) target = symbols.member(target, members.shift()!)!;
    // An alias that cannot be resolved, or a barrel that cannot be read, may lead to it.
    this.hasDoubtfulUse ||= isSpelled && this.isUnresolved(target);
    if (!leadsTo(target, carrier)) return undefined;
    let value = values.ofTarget(target);
    for (const member of members) {
      if (this.isToken(value) && !this.isToken(values.member(value, member))) return undefined;
      value = values.member(value, member);
    }
    const isAnother = members.length > 0 && !this.isToken(value) && tokenIn(this.model, this.container, value);
    return isAnother ? undefined : { file, start: node.start, end: node.end };
  }

  private isUnresolved(target: Target): boolean {
    if (target.kind !== 'external' || !target.from) return target.kind === 'unknown';
    const { packages } = this.model.project.config;
    const name = packageNameOf(target.module);
    return packages.named(name) !== undefined || !packages.declaredRange(path.dirname(target.from.path), name);
  }

  private isToken(value: Value): boolean {
    return optionsOf(value).some((option) => tokenIn(this.model, this.container, option)?.key === this.token.key);
  }

  /** Whether code that was not read may get the token from here. A constant that holds it joins `carriers`. */
  private escapes(place: Occurrence): boolean {
    const { file, start, end } = place;
    if (this.isInInjection(place) || isOnlyUsed(treeOf(file).at(place))) return false;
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

  private isHarmless(place: Occurrence, { args }: CallExpr): boolean {
    const { model, token } = this;
    const isItself = args.some((arg) => sameRange(arg, place) && this.isToken(model.values.value(arg)));
    return isHarmlessArgument(model, place.file, treeOf(place.file).at(place), isItself ? token : undefined);
  }

  /** A list's method that cannot be followed, such as `reduce`, may give any of its items. */
  private isTransformed({ file, start }: Occurrence): boolean {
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

  private isInInjection({ file, start }: Occurrence): boolean {
    return file.classes.some((facts) => {
      if (!contains(facts.body, start)) return false;
      const { parameters = [], members } = this.model.classOf(facts);
      return [...parameters, ...members].some(({ annotations }) =>
        annotations.some(({ written }) => contains(written, start)),
      );
    });
  }

  private onlyAsks({ name, callee }: CallExpr): boolean {
    const { lookups, injectFunctions = {}, pointDecorators, registering } = this.container;
    if (ASKS.test(name) || registering.modules?.enhancers.test(name)) return true;
    return callee.kind === 'member'
      ? lookups.methods.test(name)
      : Object.hasOwn(injectFunctions, name) || Object.hasOwn(pointDecorators, name);
  }

  private makesToken(call: CallExpr): boolean {
    return /^(for|create)$/.test(call.name) && this.isToken(this.model.values.value(call));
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

function leadsTo(target: Target, carrier: Binding): boolean {
  return target.kind === 'binding'
    ? target.binding === carrier
    : target.kind === 'expr' && target.expr === carrier.init;
}

function hasName(file: FileFacts, names: string[]): boolean {
  const tree = treeOf(file);
  return tree
    .find(tree.program, 'Identifier', 'Literal')
    .some((node) => names.includes(node.type === 'Literal' ? String(node.value) : node.name));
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

/** `const { Name } = await import(...)`, or `import(...).then((module) => module.Name)`. */
function takesFromDynamicImport(file: FileFacts, name: string): boolean {
  const own = file.bindings.get(name);
  if (own?.imported || own?.kind === 'class') return false;
  return (file.loads.length > 0 || file.loadsByPath) && namesMember(file, name);
}
