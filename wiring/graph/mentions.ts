// Code can register only a token that it gets hold of. This follows a token through the project to see who does.
import path from 'node:path';
import { packageNameOf } from '../config/packages';
import type { Container } from '../containers/description';
import type { Target } from '../link/symbols';
import type { Token } from '../link/tokens';
import { type Value, optionsOf } from '../link/values';
import type { Model } from '../model/model';
import { type Range, anyContains, contains } from '../source/text';
import type { Binding, CallExpr, Expr, FileFacts, Reference } from '../syntax/facts';
import { WHOLE_MODULE } from '../syntax/read-modules';
import { tokenIn } from './needs';

type Occurrence = Range & { file: FileFacts };

const MEMBERS = /(?:\s*[?!]?\.\s*[\w$]+)*/y;
const ONLY_USED = /(?:\b(?:new|extends|instanceof|typeof|case)\s+|[=!]==?\s*|\b(?:inject|deps)\s*:\s*\[[^\]]*)$/;
const EXPORTED = /\bexport\s+(?:default\s+|=\s*|(?:type\s+)?\{[^}]*)$/;
const ASKS = /^(is(Current)?Bound\w*|isRegistered|has|forwardRef|delay|LazyServiceIdentif\w+|decorate|un[bB]ind\w*)$/;
const DYNAMIC_IMPORT = /\b(import|require)\s*\(/;
const LOOK_BEHIND = 400;

/** An export that each importer names as it likes. */
const isNameless = (name: string): boolean => name === 'default' || name === WHOLE_MODULE;

/** The search for one token. */
export class Mentions {
  /** The top-level names that stand for the token, or for something that holds it. */
  readonly carriers = new Set<Binding>();
  private readonly names = new Set<string>();
  private hasUntoldUse = false;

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
    for (const carrier of this.carriers) if (this.usesOf(carrier).some((place) => this.escapes(place))) return true;
    if (this.hasUntoldUse) return true;
    const words = [...this.names, ...(token.file ? [] : [token.label])];
    const namesIt = ({ text }: { text: string }): boolean => words.some((word) => text.includes(word));
    const { project } = this.model;
    // A script may also get hold of a name through `require`, or as a global.
    const isImported = ({ bindings }: FileFacts): boolean => words.some((word) => bindings.get(word)?.imported);
    return (
      project.unreadable().some((file) => !file.text || namesIt(file)) ||
      project.unreadableScripts().some((each) => namesIt(each) && !project.config.isTestFile(each.file)) ||
      this.files.some((file) => !project.isWritable(file.path) && namesIt(file) && !isImported(file))
    );
  }

  /** Where the token is made: one call, or each place that spells its text. */
  private origins(): Occurrence[] {
    const { label, site, file } = this.token;
    if (site && file) return [{ file: site.file, start: site.start, end: site.end }];
    return this.files.flatMap((each) => {
      const places: Occurrence[] = [];
      for (let at = each.text.indexOf(label); at >= 0 && label; at = each.text.indexOf(label, at + 1)) {
        const end = at + label.length;
        const isQuoted = /['"`]/.test(each.text[at - 1]) && each.text[end] === each.text[at - 1];
        if (isQuoted && !anyContains(each.comments, at) && !anyContains(each.imports, at))
          places.push({ file: each, start: at - 1, end: end + 1 });
      }
      return places;
    });
  }

  private usesOf(carrier: Binding): Occurrence[] {
    const names = new Set([carrier.name]);
    const places = new Map<Reference, Occurrence>();
    for (const name of names) {
      this.names.add(name);
      for (const file of this.files) {
        const byDefault = isNameless(name);
        if (byDefault ? !this.importsDefaultOf(file, carrier) : !file.text.includes(name)) continue;
        this.hasUntoldUse ||= !byDefault && takesFromDynamicImport(file, name);
        for (const [exported, expr] of file.exports) {
          const isNamed = (expr.kind === 'name' || expr.kind === 'member') && expr.name === name;
          if (exported !== name && (isNamed || expr.kind === 'class') && this.leadsTo(expr, carrier))
            names.add(exported);
        }
        for (const reference of file.references) {
          const place = !reference.inType && this.useAt(file, reference, name, carrier);
          if (place) places.set(reference, place);
        }
      }
    }
    this.names.delete('default');
    this.names.delete(WHOLE_MODULE);
    return [...places.values()];
  }

  private importsDefaultOf(file: FileFacts, { name }: Binding): boolean {
    return (
      file.text.includes(name) ||
      file.text.includes('default as') ||
      file.imports.some(
        ({ form, bindings }) => form === 'require' || bindings.some(({ imported }) => imported?.name === 'default'),
      )
    );
  }

  private leadsTo(expr: Expr, carrier: Binding): boolean {
    const target = this.model.symbols.of(expr);
    return target.kind === 'binding'
      ? target.binding === carrier
      : target.kind === 'expr' && target.expr === carrier.init;
  }

  /** The expression that begins at a reference, where it gives the token or something that may hold it. */
  private useAt(
    file: FileFacts,
    { binding, start, end }: Reference,
    name: string,
    carrier: Binding,
  ): Occurrence | undefined {
    if (!binding || (binding !== carrier && !binding.imported)) return undefined;
    MEMBERS.lastIndex = end;
    const written = MEMBERS.exec(file.text)![0];
    const mayBeIt = name === WHOLE_MODULE || binding.imported?.name === name || written.split('.').includes(name);
    if (binding.imported && !mayBeIt) return undefined;
    const { symbols, values } = this.model;
    const members = written.match(/[\w$]+/g) ?? [];
    let target = symbols.ofBinding(binding);
    while (target.kind === 'module' && members.length > 0) target = symbols.member(target, members.shift()!)!;
    if (!isNameless(name) && this.isUnresolved(target)) {
      // An alias that cannot be resolved, or a barrel that cannot be read, may lead to it.
      this.hasUntoldUse ||= !this.isInInjection({ file, start, end });
      return undefined;
    }
    if (target.kind !== 'binding' ? target.kind !== 'expr' || target.expr !== carrier.init : target.binding !== carrier)
      return undefined;
    let value = values.ofTarget(target);
    for (const member of members) {
      if (this.isToken(value) && !this.isToken(values.member(value, member))) return undefined;
      value = values.member(value, member);
    }
    const isAnother = members.length > 0 && !this.isToken(value) && tokenIn(this.model, this.container, value);
    return isAnother ? undefined : { file, start, end: end + written.length };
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

  private escapes(place: Occurrence): boolean {
    const { file, start, end } = place;
    const before = file.text.slice(Math.max(0, start - LOOK_BEHIND), start);
    if (ONLY_USED.test(before) || EXPORTED.test(before) || this.isInInjection(place)) return false;
    const call = file.calls.find((each) => each.callee.end <= start && end < each.end);
    if (this.isTransformed(place)) return true;
    const holder = [...file.bindings.values()].find(({ statements }) =>
      statements?.some((each) => contains(each, start)),
    );
    const read = this.isRead(place);
    if (read && (!call || call.start <= read.start)) {
      // A provider that is kept in a constant may be listed elsewhere too.
      if (holder?.kind === 'variable' && this.isData(holder, start)) this.carriers.add(holder);
      return false;
    }
    if (call && (this.onlyAsks(call) || this.makesToken(call)))
      return this.onlyAsks(call) && !/^(forwardRef|delay)$/.test(call.name)
        ? false
        : this.escapes({ file, start: call.start, end: call.end });
    if (call && call.name !== 'freeze') return true;
    if (!holder || !this.isData(holder, start)) return true;
    this.carriers.add(holder);
    return false;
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

/** `const { Name } = await import(...)`, or `import(...).then((module) => module.Name)`. */
function takesFromDynamicImport({ text, bindings }: FileFacts, name: string): boolean {
  if (bindings.get(name)?.imported || bindings.get(name)?.kind === 'class' || !DYNAMIC_IMPORT.test(text)) return false;
  const word = name.replaceAll('$', '\\$');
  return new RegExp(`\\.${word}\\b|[{,]\\s*${word}\\s*[,:}]`).test(text);
}
