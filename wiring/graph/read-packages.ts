// A package's module among `imports`, read from its description into a part like any other module's.
import { isAbsent } from '../containers/common';
import { type PackageModule, described, isPackageToken } from '../containers/companions';
import type { Container } from '../containers/description';
import type { Provision } from '../containers/registering';
import { itemsOf } from '../link/lists';
import { type Token, classKey, stringToken, tokenOf } from '../link/tokens';
import { type ResultValue, type Value, packageOfValue } from '../link/values';
import type { Model } from '../model/model';
import type { CallExpr, ClassFacts, FileFacts } from '../syntax/facts';
import { valueUnder } from '../syntax/objects';
import { madeUpClass } from './made-up-class';
import { equalTokens, tokenIn } from './needs';
import { type Registration, register } from './registration';
import { type FileRange, plainSite } from './sites';

/** Stands for the class of one instance of a package's module. It has the name and place of the import. */
export interface PackageModuleFacts extends ClassFacts {
  packaged: {
    /** The key of the package's class, by which a module exports it again. */
    exportedAs: string | undefined;
    /** Absent where the class itself is imported. */
    call: CallExpr | undefined;
    /** The tokens that it exports under names that are partly computed. */
    patterns: RegExp[];
    /** Its options bring providers that cannot be told. */
    isOpen: boolean;
  };
}

export function isPackageModule(facts: ClassFacts | undefined): facts is PackageModuleFacts {
  return facts !== undefined && 'packaged' in facts;
}

export interface PackageReading {
  module: PackageModuleFacts;
  /** False for another package's module, of which only the async options are read. */
  isDescribed: boolean;
  isGlobal: boolean | undefined;
  registrations: Registration[];
  imports: Value[];
  exports: Token[];
}

/** The keys under which async options bring providers of their own. */
const EXTRA_PROVIDERS = ['extraProviders', 'providers', 'provideInjectionTokensFrom'];

export class PackageReader {
  constructor(
    private readonly model: Model,
    private readonly container: Container,
    private readonly file: FileFacts,
  ) {}

  /** `value` is `HttpModule`, or the result of a call such as `HttpModule.register()` on `receiver`. */
  read(value: Value, receiver: Value = value): PackageReading | undefined {
    const { model, container } = this;
    const result = value.kind === 'result' ? value : undefined;
    const named = result?.callee ?? value;
    const describe = named.kind === 'external' && described(container.registering.modules!.packages, 'modules', named);
    if (!packageOfValue(receiver) || (!describe && !result?.call.name.endsWith('Async'))) return undefined;
    const args = result ? model.values.args(result) : [];
    const description: PackageModule = describe
      ? describe(model.values, args)
      : { provides: [], asyncOptions: args.filter(({ kind }) => kind === 'object') };
    const owner = tokenOf(model.values, receiver);
    const reading: PackageReading = {
      module: this.standIn(result ? `${owner?.label ?? ''}.${result.call.name}()` : owner!.label, result, {
        exportedAs: owner?.key,
        call: result?.call,
        patterns: description.provides.filter((each) => each instanceof RegExp),
        isOpen: false,
      }),
      isDescribed: Boolean(describe),
      isGlobal: 'isGlobal' in description ? description.isGlobal : false,
      registrations: [],
      imports: [],
      exports: [],
    };
    const needs = isPackageToken(description.needs) ? [description.needs] : [];
    for (const token of description.provides.filter(isPackageToken)) {
      this.add(reading, { token, kind: 'factory', isPackaged: true }, needs);
      reading.exports.push(token);
    }
    for (const options of description.asyncOptions ?? []) {
      const provided = this.readOptions(reading, options);
      if (description.exportsOptions) reading.exports.push(...provided);
    }
    reading.exports = reading.exports.flatMap((token) => equalTokens(model, container, token));
    return reading;
  }

  /** The options are built inside the package's module, so they see only their own `imports`. Gives what they provide. */
  private readOptions(reading: PackageReading, options: Value): Token[] {
    const { model, container } = this;
    const { values } = model;
    const { provider } = container.registering;
    const option = (name: string): Value => values.member(options, name);
    reading.imports.push(...itemsOf(values, option('imports')));
    const extra = EXTRA_PROVIDERS.flatMap((name) => itemsOf(values, option(name)));
    const source = ['useFactory', 'useExisting', 'useClass'].find((name) => !isAbsent(option(name)));
    if (source === 'useClass') extra.push(...itemsOf(values, option(source)));
    const provided: Token[] = [];
    for (const provision of extra.map((item) => provider!(model, item))) {
      const token = tokenIn(model, container, provision.token);
      // What another package does with a class that it is handed is not known.
      if (!token || !reading.isDescribed) reading.module.packaged.isOpen = true;
      else {
        this.add(reading, provision);
        provided.push(token);
      }
    }
    if (options.kind !== 'object' || (source !== 'useFactory' && source !== 'useExisting')) return provided;
    const key = source === 'useFactory' ? 'inject' : source;
    const written = valueUnder(options.expr, key);
    for (const entry of written?.kind === 'array' ? written.items : written ? [written] : []) {
      const needs = itemsOf(values, values.value(entry.kind === 'spread' ? entry.value : entry, options.frame)).flatMap(
        // `{ token, optional }`
        (need) => (need.kind !== 'object' && tokenIn(model, container, need)) || [],
      );
      const token = stringToken(`the options of ${reading.module.name}`);
      const place = { start: entry.start, end: entry.end, file: options.expr.file };
      this.add(reading, { token, kind: 'factory', isHidden: true, isPackaged: true }, needs, place);
    }
    return provided;
  }

  private add(reading: PackageReading, provision: Provision, needs?: Token[], at?: FileRange): void {
    const { module } = reading;
    const place = at ?? module.packaged.call ?? module;
    const site = plainSite(this.container, place, { key: classKey(module), kind: 'module' });
    for (const each of register(this.model, provision, { ...site, origin: this.file, conditions: 'unknown' }))
      reading.registrations.push(needs ? Object.assign(each, { needs, sureNeeds: needs }) : each);
  }

  private standIn(
    name: string,
    result: ResultValue | undefined,
    packaged: PackageModuleFacts['packaged'],
  ): PackageModuleFacts {
    // A function that returns the module makes one instance for each of its callers.
    let call = result?.call;
    for (let each = result?.frame; each; each = each.caller) call = each.call ?? call;
    return { ...madeUpClass(name, call ?? { file: this.file, start: 0, end: 0 }), packaged };
  }
}
