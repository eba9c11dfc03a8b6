// Finds where a carrier is used: a top-level name that stands for a token, or for something that holds it.
import path from 'node:path';
import { packageNameOf } from '../config/packages';
import type { Container } from '../containers/description';
import type { Target } from '../link/symbols';
import type { Token } from '../link/tokens';
import { type Value, optionsOf } from '../link/values';
import type { Model } from '../model/model';
import { contains } from '../source/text';
import type { Binding, FileFacts, Reference } from '../syntax/facts';
import { namesMember } from '../syntax/occurrences';
import { WHOLE_MODULE } from '../syntax/read-modules';
import { mayMention } from '../syntax/source-text';
import { accessOn, treeOf } from '../syntax/tree';
import { tokenIn } from './needs';
import type { FileRange } from './sites';

/** An export that each importer names as it likes. */
const isNameless = (name: string): boolean => name === 'default' || name === WHOLE_MODULE;

export class CarrierUses {
  /** Each name under which a carrier was looked for. */
  private readonly names = new Set<string>();
  /** A use was seen that may or may not lead to the token. */
  private hasDoubtfulUse = false;

  constructor(
    private readonly model: Model,
    private readonly container: Container,
    private readonly token: Token,
    private readonly files: FileFacts[],
  ) {}

  of(carrier: Binding): FileRange[] {
    const names = new Set([carrier.name]);
    const places: FileRange[] = [];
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
  isForFramework(carrier: Binding): boolean {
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
  private useAt(file: FileFacts, reference: Reference, name: string, carrier: Binding): FileRange | undefined {
    if (isInInjection(this.model, { ...reference, file })) return undefined;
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

  isToken(value: Value): boolean {
    return optionsOf(value).some((option) => tokenIn(this.model, this.container, option)?.key === this.token.key);
  }

  /** Whether a carrier that was looked for may have a use that `of` did not give. */
  mayHaveMissedOne(): boolean {
    const { token } = this;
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
}

/** Whether a place lies in a decorator such as `@Inject(TOKEN)`, which only asks for the token. */
export function isInInjection(model: Model, { file, start }: FileRange): boolean {
  return file.classes.some((facts) => {
    if (!contains(facts.body, start)) return false;
    const { parameters = [], members } = model.classOf(facts);
    return [...parameters, ...members].some(({ annotations }) =>
      annotations.some(({ written }) => contains(written, start)),
    );
  });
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

/** `const { Name } = await import(...)`, or `import(...).then((module) => module.Name)`. */
function takesFromDynamicImport(file: FileFacts, name: string): boolean {
  const own = file.bindings.get(name);
  if (own?.imported || own?.kind === 'class') return false;
  return (file.loads.length > 0 || file.loadsByPath) && namesMember(file, name);
}
