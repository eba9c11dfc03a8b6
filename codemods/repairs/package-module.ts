// A package's module provides the token: the module that lacks it imports that, or the module that configures it.
import type { PackageToken, Supplier } from '../../wiring/containers/companions';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import { isPackageModule } from '../../wiring/graph/read-packages';
import type { Module } from '../../wiring/graph/visibility';
import { type Token, classKey } from '../../wiring/link/tokens';
import { literalOf } from '../../wiring/link/values';
import type { CallExpr, FileFacts } from '../../wiring/syntax/facts';
import type { Draft } from '../print/draft';
import { isIdentifier } from '../print/names';
import { type Code, codeOf, isName, plainText } from '../print/portable';
import { inOwnQuotes } from '../print/foreign-names';
import { importModule } from './import-module';
import { addToList, importsHolderOf, metadataOf, moduleAt } from './modules';
import { homeOf } from './package-home';
import type { Unresolved } from './problem';
import { injectionsOf } from './unregistered';

export function importPackageModule(
  draft: Draft,
  problem: Unresolved,
  consumer: Module,
  token: PackageToken,
): string | undefined {
  const { model } = draft;
  const { container, injector } = problem;
  const { resolver } = model.get(Graph);
  const { supplier } = token;
  if (!supplier) return undefined;
  const offered = resolver.offered(problem, token);
  const keys = new Set(offered.map((each) => each.injector.key));
  const holders = [...resolver.visibility.modules.values()].filter(({ imports }) =>
    imports.some(({ module }) => module && keys.has(classKey(module))),
  );

  // A second `registerQueue({ name })` would lack the options that the first one has.
  const calls = [...keys].flatMap((key) => callOf(moduleAt(model, key)!.facts) ?? []);
  const hasOptions = calls.some(({ args }) => args.some((each) => each.kind !== 'object' || each.entries.length > 1));
  if (supplier.imported === 'shared' || (supplier.method && hasOptions))
    return holders.length === 1 ? passOn(draft, container, consumer, holders[0], supplier) : undefined;
  if (supplier.imported === 'anywhere') return addImport(draft, problem, homeOf(model, consumer, supplier), supplier);
  // A global module belongs in the root of the one application that lacks it.
  const starts = resolver.visibility.roots();
  const roots = resolver.visibility.withImporters(injector.key).filter((each) => starts.includes(each));
  if (holders.length > 0 || roots.length !== 1) return undefined;
  return addImport(draft, problem, moduleAt(model, classKey(roots[0]))!, supplier);
}

export function callOf(facts: Module['facts'] | undefined): CallExpr | undefined {
  return isPackageModule(facts) ? facts.packaged.call : undefined;
}

function moduleCode(file: FileFacts, supplier: Supplier): Code {
  return [{ kind: 'export', file, specifier: supplier.package, name: supplier.module, isValue: true }];
}

/** Arguments for `file`, where a name is spelt as its consumer does: `Queues.Mail` after `@InjectQueue(Queues.Mail)`. */
export function argumentsIn(draft: Draft, file: FileFacts, token: Token, args: string): Code {
  const { model } = draft;
  const written = injectionsOf(model, token)
    .flatMap(({ point }) => point.annotations)
    .flatMap(({ written: { value } }) => (value.kind === 'call' ? value.args.map((arg) => ({ arg, call: value })) : []))
    .filter(({ arg }) => arg.kind === 'name' || arg.kind === 'member');
  return args.split(/('[^']*')/).flatMap((part) => {
    const constant = written.find(({ arg }) => `'${String(literalOf(model.values.value(arg)))}'` === part);
    // The consumer's own constant is left, since exporting it would change that file too.
    const code = constant && codeOf(constant.call.file, constant.arg);
    return code?.filter(isName).every(({ binding }) => binding?.imported) ? code : inOwnQuotes(draft, file, part);
  });
}

/** `given` takes the place of the supplier's arguments. */
export function addImport(
  draft: Draft,
  { container, token }: Unresolved,
  module: Module,
  supplier: Supplier,
  given?: Code,
): string | undefined {
  const { method, args = '' } = supplier;
  const object = importsHolderOf(module);
  // `...` is what only the user knows, and a bare name, as in `forFeature(dbConfig)`, may not be in scope here.
  if (!object || (!given && (args.includes('...') || isIdentifier(args)))) return undefined;
  const call = method ? [`.${method}(`, ...(given ?? argumentsIn(draft, object.file, token, args)), ')'] : [];
  return addToList(draft, container, object, 'imports', [...moduleCode(object.file, supplier), ...call])
    ? `Add ${supplier.module}${plainText(call)} to the imports of ${module.facts.name}`
    : undefined;
}

/** The module that gave it its options exports it, and is imported. */
function passOn(
  draft: Draft,
  container: Container,
  consumer: Module,
  holder: Module,
  supplier: Supplier,
): string | undefined {
  const metadata = metadataOf(holder);
  if (!metadata || holder === consumer) return undefined;
  const { visibility } = draft.model.get(Graph).resolver;
  const steps: string[] = [];
  if (!holder.exports.has(`${supplier.package}:${supplier.module}`)) {
    if (!addToList(draft, container, metadata, 'exports', moduleCode(metadata.file, supplier))) return undefined;
    steps.push(`${supplier.module} to the exports of ${holder.facts.name}`);
  }
  if (!visibility.receives(classKey(consumer.facts), classKey(holder.facts))) {
    const added = importModule(draft, container, consumer, { object: importsHolderOf(consumer) }, holder);
    if (!added) return undefined;
    steps.push(`${added} to the imports of ${consumer.facts.name}`);
  }
  return steps.length > 0 ? `Add ${steps.join(', and ')}` : undefined;
}
