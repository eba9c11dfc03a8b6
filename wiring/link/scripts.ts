// The project's code that is read but never written: JavaScript, components, and TypeScript that git ignores.
// Text search chooses the files that are worth parsing.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Configuration } from '../config/configuration';
import { packageNameOf } from '../config/packages';
import { isSourcePath } from '../source/discover';
import { isInstalled, isWithin } from '../source/paths';
import { isComponentPath } from '../syntax/components';
import type { FileFacts } from '../syntax/facts';
import { append, cached, reachable } from '../util/collections';
import type { Memo } from '../util/memo';
import type { Resolver } from './resolver';

const SPECIFIER = /\b(?:require(?:Actual)?|import(?:Actual)?|from)[\s(]*(?:\/\*.*?\*\/\s*)?['"`]([^'"`\s]+)['"`]/g;
const COMPUTED_LOAD = /\b(?:import|require)\(\s*(?:[\w$]|['"][^'"]*['"]\s*\+)|import\.meta\.glob|require\.context/;
const ASSET = /\.(json|s?css|less|svg|png)$/;
const MINIFIED = /^.{2000}/m;
const SOURCE_MAP = /^\/\/[#@] sourceMappingURL=/m;

/** What is needed of a `Project`. */
interface Files {
  memo: Memo;
  config: Configuration;
  resolver: Resolver;
  sources(): string[];
  isWritable(file: string): boolean;
  text(file: string): string;
  facts(file: string): FileFacts | undefined;
}

/** What the text of a script suggests. */
interface Scan {
  /** The project's files that it may import. */
  imports: string[];
  /** It imports a source, a container, or something that cannot be found and so may be a source. */
  mayWire: boolean;
  isBundle: boolean;
}

export class Scripts {
  /** Those that lead to a source through their imports, and those that such a script or a source imports. */
  readonly thatMatter: () => string[];
  readonly scan: (file: string) => Scan;
  private readonly listed: Set<string>;

  constructor(
    private readonly project: Files,
    listed: string[],
    private readonly isContainerPackage?: (name: string) => boolean,
  ) {
    const { memo } = project;
    this.listed = new Set(listed);
    this.scan = memo.perName((file) => this.readScan(file));
    const importedBy = memo.perName((source) => {
      const { imports = [], loads = [] } = project.facts(source) ?? {};
      return [...imports, ...loads].flatMap((each) => {
        const file = 'specifier' in each && project.resolver.resolveOwn(source, each.specifier);
        return file && !project.isWritable(file) ? file : [];
      });
    });
    this.thatMatter = memo.once(() => this.choose(project.sources().flatMap(importedBy)));
  }

  has(file: string): boolean {
    return this.isHandWritten(file) || (isSourcePath(file) && !isInstalled(file));
  }

  /** A listed script that is not the output of a compiler. */
  readonly isHandWritten = cached((file: string): boolean => {
    const { project } = this;
    if (!this.listed.has(file) || project.isWritable(file.replace(/js(x?)$/, 'ts$1'))) return false;
    const { outDir } = project.config.tsconfigs.forFile(file);
    return !(outDir && isWithin(outDir, file) && !this.holdsSources(outDir)) && !SOURCE_MAP.test(project.text(file));
  });

  private readonly holdsSources = cached((folder: string) =>
    this.project.sources().some((file) => isWithin(folder, file)),
  );

  /** The scripts that may wire anything, then those that import them, then what any of these or a source imports. */
  private choose(importedBySources: string[]): string[] {
    const { scan, project } = this;
    const candidates = [...this.listed].filter(this.isHandWritten);
    const importers = new Map<string, string[]>();
    for (const file of candidates) for (const imported of scan(file).imports) append(importers, imported, file);
    const wiring = candidates.filter((file) => scan(file).mayWire);
    const chosen = reachable(wiring, (file) => importers.get(file) ?? []);
    const add = (file: string): unknown => project.isWritable(file) || scan(file).isBundle || chosen.add(file);
    importedBySources.forEach(add);
    for (const file of chosen) scan(file).imports.forEach(add);
    return [...chosen].sort();
  }

  private readScan(file: string): Scan {
    const { project } = this;
    const text = project.text(file);
    const imports = new Set<string>();
    let mayLoadAnything = COMPUTED_LOAD.test(text);
    for (const [, specifier] of text.matchAll(SPECIFIER)) {
      const found = project.resolver.resolveOwn(file, specifier);
      if (found) imports.add(found);
      else if (this.isContainerPackage?.(packageNameOf(specifier))) mayLoadAnything = true;
      else mayLoadAnything ||= !ASSET.test(specifier) && !isDependency(project.config, file, specifier);
    }
    const isBundle = !isSourcePath(file) && MINIFIED.test(text);
    const importsSource = [...imports].some((each) => project.isWritable(each) || isSourcePath(each));
    // A component may get its imports from the bundler.
    const mayWire = importsSource || isComponentPath(file) || (mayLoadAnything && !isBundle);
    return { imports: [...imports], mayWire, isBundle };
  }
}

/** Whether an import names a part of Node, or a package from outside the project. */
export function isDependency({ packages }: Configuration, from: string, specifier: string): boolean {
  const name = packageNameOf(specifier);
  if (/^[.#]/.test(name) || packages.named(name)) return false;
  const folder = path.dirname(from);
  return (
    isBuiltin(specifier) || Boolean(packages.declaredRange(folder, name) ?? packages.installedFolder(folder, name))
  );
}
