// The project's own code that is not read into the model. It is only searched for names.
import { isDeclarationFile } from '../link/library';
import type { Model } from '../model/model';
import type { Project } from '../link/project';
import { isInstalled, isWithin } from '../source/paths';
import type { FileFacts } from '../syntax/facts';

interface Text {
  file: string;
  text: string;
}

const IMPORTS = /(?:\brequire\(|\bfrom)\s*['"]([^'"]+)/g;

export class Outsiders {
  /** JavaScript that was written by hand and imports from the project. */
  readonly scripts: () => Text[];
  /** TypeScript that git ignores and a source imports, as generated code is. */
  readonly generated: () => Text[];

  constructor({ project }: Model) {
    const withText = (file: string): Text => ({ file, text: project.text(file) });
    this.scripts = project.memo.once(() =>
      project
        .scripts()
        .filter((file) => !isBuildOutput(project, file))
        .map(withText)
        .filter(({ file, text }) => !text.includes('sourceMappingURL=') && importsSources(project, file, text)),
    );
    const imported = project.gather((file) => ignoredImportsOf(project, file));
    this.generated = project.memo.once(() => [...new Set(imported())].map(withText));
  }
}

function ignoredImportsOf(project: Project, { path: from, imports }: FileFacts): string[] {
  const { paths, baseUrl } = project.config.tsconfigs.forFile(from);
  const hasAliases = paths.length > 0 || baseUrl !== undefined;
  const ignored: string[] = [];
  for (const { specifier } of imports) {
    const file = hasAliases || /^[.#]/.test(specifier) ? project.resolver.resolve(from, specifier) : undefined;
    if (file && !project.isSource(file) && !isDeclarationFile(file) && !isInstalled(file)) ignored.push(file);
  }
  return ignored;
}

function isBuildOutput(project: Project, file: string): boolean {
  const { outDir } = project.config.tsconfigs.forFile(file);
  return (outDir !== undefined && isWithin(outDir, file)) || project.isSource(file.replace(/js(x?)$/, 'ts$1'));
}

function importsSources({ config, resolver }: Project, file: string, text: string): boolean {
  return [...text.matchAll(IMPORTS)].some(([, specifier]) => {
    const isOwn = specifier.startsWith('.') || config.packages.all.some(({ name }) => specifier.startsWith(name));
    const isAlias =
      config.tsconfigs.forFile(file).paths.length > 0 && !isInstalled(resolver.resolve(file, specifier) ?? '');
    return isOwn || isAlias;
  });
}
