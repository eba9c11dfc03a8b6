// Where a new import goes in a sorted list.
import { LoadOrder } from '../../wiring/analysis/load-order';
import { packageNameOf } from '../../wiring/config/packages';
import type { Model } from '../../wiring/model/model';
import { lineStart, linesOf, startsLine } from '../../wiring/source/lines';
import { contains } from '../../wiring/source/text';
import type { Binding, FileFacts, ImportFacts } from '../../wiring/syntax/facts';
import { decoratorsAround } from '../../wiring/syntax/ranges';
import { isType, treeOf } from '../../wiring/syntax/tree';
import { commentsIn, textOf } from './trivia';

type SortKey = (specifier: string) => string;

/** Packages ahead of relative paths, as editors sort them, or else plainly by the alphabet. */
const SORT_KEYS: SortKey[] = [
  (specifier) => (specifier.startsWith('.') ? '1' : '0') + specifier.toLowerCase(),
  (specifier) => specifier.toLowerCase(),
];
/** Two imports are in order by chance half of the time. */
const FEWEST_SORTED = 3;
const FOR_NEXT_LINE = /-next-line|@ts-(ignore|expect)/;
const FOR_WHOLE_FILE =
  /^#!|^\/\/\/|@ts-nocheck|@(jest|vitest)-environment|@jsx|@license|copyright|eslint-disable(?!-)/i;

/** Goes up from `start` over the comments that stand right above it and pass the test. */
function startWithComments(file: FileFacts, start: number, belongs: (comment: string) => boolean): number {
  const { text } = file;
  for (const comment of commentsIn(file, 0, start).toReversed()) {
    const between = text.slice(comment.end, start);
    const isAbove = between.trim() === '' && linesOf(between).length <= 2 && startsLine(text, comment.start);
    if (!isAbove || !belongs(textOf(file, comment))) break;
    ({ start } = comment);
  }
  return start;
}

/** In a file without imports: below its heading and directives, and above the first statement with its comments. */
export function firstImportStart(file: FileFacts): number {
  const first = treeOf(file).program.body.find((each) => !isType(each, 'ExpressionStatement') || !each.directive);
  // In `@Injectable() export class`, the decorator lies ahead of the statement.
  const decorators = file.classes.flatMap((each) => each.decorators.map(({ start }) => start));
  const code = Math.min(first?.start ?? file.text.length, ...decorators);
  const start = startWithComments(file, code, (comment) => !FOR_WHOLE_FILE.test(comment));
  return startsLine(file.text, start) ? lineStart(file.text, start) : start;
}

export class ImportOrder {
  /** Undefined where the list is not sorted. */
  readonly keyOf: SortKey | undefined;

  constructor(
    private readonly model: Model,
    private readonly file: FileFacts,
    readonly list: readonly ImportFacts[],
    private readonly removed: ReadonlySet<Binding>,
  ) {
    const sorted = list.filter(({ form }) => form !== 'bare');
    const sorts = (keyOf: SortKey): boolean =>
      sorted.slice(1).every(({ specifier }, index) => keyOf(sorted[index].specifier) <= keyOf(specifier));
    this.keyOf = sorted.length < FEWEST_SORTED ? undefined : SORT_KEYS.find(sorts);
  }

  /** The import that a new one goes ahead of. None where that is the end, or where loading it earlier could matter. */
  successorOf(specifier: string, isErased: boolean): ImportFacts | undefined {
    const { keyOf, list, model, file } = this;
    const index = keyOf
      ? list.findIndex((each) => each.form !== 'bare' && keyOf(each.specifier) > keyOf(specifier))
      : -1;
    if (index < 0) return undefined;
    if (isErased) return list[index];
    const order = model.get(LoadOrder);
    // It is all one when a module is asked for again, once an import above has run it.
    const staying = list.slice(0, index).filter(({ bindings }) => !bindings.some((each) => this.removed.has(each)));
    const done: Set<FileFacts | undefined> = order.doneAfter(file, staying);
    if (done.has(order.sourceOf(file, { specifier }))) return list[index];
    const passed = list
      .slice(index)
      .filter((each) => order.mayLoad(file, each) && !done.has(order.sourceOf(file, each)));
    const isHarmless = this.isInert(specifier) || passed.every((each) => this.isInert(each.specifier));
    return isHarmless && !passed.some((each) => this.setsUp(each)) ? list[index] : undefined;
  }

  /** Where the file keeps packages, aliases and relative paths apart: the place among those of the same kind. */
  placeInGroup(specifier: string, isErased: boolean): { before?: ImportFacts; after?: ImportFacts } | undefined {
    const { list, model, file } = this;
    const order = model.get(LoadOrder);
    const kindOf = (name: string): string =>
      name.startsWith('.') ? 'relative' : order.sourceOf(file, { specifier: name }) ? 'alias' : 'package';
    const group = list.filter((each) => kindOf(each.specifier) === kindOf(specifier));
    const last = group.at(-1);
    if (!last || list.indexOf(last) - list.indexOf(group[0]) >= group.length) return undefined;
    const [, keyOf] = SORT_KEYS;
    const isSorted = group.slice(1).every((each, index) => keyOf(group[index].specifier) <= keyOf(each.specifier));
    const before = isSorted ? group.find((each) => keyOf(each.specifier) > keyOf(specifier)) : undefined;
    const passed = list.slice(before ? list.indexOf(before) : list.indexOf(last) + 1);
    // The file by which a cycle is entered decides which of its names are undefined.
    const leadsToCycle = !this.loadsOnly(specifier, (module) => module !== file && !order.loads(module, module));
    if (!isErased && (leadsToCycle || passed.some((each) => this.setsUp(each)))) return undefined;
    return before ? { before } : { after: last };
  }

  /** `import 'reflect-metadata'` or `import './polyfills'` is there to come first. */
  private setsUp({ form, specifier }: ImportFacts): boolean {
    return (
      form === 'bare' || !this.loadsOnly(specifier, ({ imports }) => imports.every((each) => each.form !== 'bare'))
    );
  }

  /** The comments right above an import are about it, except those that open the file. */
  startOf(declaration: ImportFacts): number {
    const isFirst = declaration === this.file.imports[0];
    return startWithComments(this.file, declaration.start, (comment) => !isFirst || FOR_NEXT_LINE.test(comment));
  }

  /** Whether a module of the project, and all that it loads, pass a test. */
  private loadsOnly(specifier: string, test: (module: FileFacts) => boolean): boolean {
    const order = this.model.get(LoadOrder);
    const source = order.sourceOf(this.file, { specifier });
    const modules = new Set(source ? [source] : []);
    for (const module of modules) {
      if (!test(module)) return false;
      for (const next of order.importsOf(module)) modules.add(next);
    }
    return true;
  }

  /** Whether a module, and all that it loads, only declares things and is on no import cycle. */
  private isInert(specifier: string): boolean {
    const order = this.model.get(LoadOrder);
    const isReadable = (from: FileFacts, name: string): boolean =>
      order.sourceOf(from, { specifier: name }) !== undefined ||
      this.model.containersInUse().some(({ spelling }) => packageNameOf(spelling.module) === packageNameOf(name));
    const isQuiet = (module: FileFacts): boolean =>
      module !== this.file &&
      onlyDeclares(module) &&
      module.imports.every((each) => !order.mayLoad(module, each) || isReadable(module, each.specifier));
    return (
      isReadable(this.file, specifier) &&
      this.loadsOnly(specifier, isQuiet) &&
      this.loadsOnly(specifier, (module) => !order.loads(module, module))
    );
  }
}

/** A class decorator with arguments, such as `@Service({ id: PLUGINS, multiple: true })`, may add to a list. */
function onlyDeclares({ calls, writes, references, classes }: FileFacts): boolean {
  const members = classes.flatMap((each) => each.members);
  const quiet = [
    ...members.filter(({ isStatic, kind }) => !isStatic || kind === 'method'),
    ...members.flatMap(decoratorsAround),
    ...classes.flatMap(({ decorators }) =>
      decorators.filter(({ value }) => value.kind === 'call' && value.args.length === 0),
    ),
    ...classes.flatMap(({ base }) => (base?.kind === 'name' ? [base] : [])),
  ];
  const isQuiet = ({ start }: { start: number }): boolean => quiet.some((range) => contains(range, start));
  return (
    calls.every((call) => call.fn !== undefined || call.name === 'Symbol' || isQuiet(call)) &&
    writes.every((write) => write.fn !== undefined || isQuiet(write)) &&
    references.every((each) => each.inType || (each.binding && !each.binding.imported) || isQuiet(each))
  );
}
