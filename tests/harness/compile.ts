// Type-checks and compiles a workspace. What comes from the shared installs is parsed and resolved once a process.
import { createRequire } from 'node:module';
import path from 'node:path';
import { INSTALLS } from './containers';

const ts = createRequire(import.meta.url)('typescript');

const GLOBALS = path.join(import.meta.dirname, 'globals.d.ts');
const SHARED = INSTALLS.replaceAll(path.sep, '/');
const parsed = new Map();
const resolved = new Map();
const manifests = ts.createModuleResolutionCache(SHARED, (name) => name).getPackageJsonInfoCache();

function remembered(cache, key, compute) {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key);
}

function hostFor(options, root) {
  const host = ts.createCompilerHost(options, true);
  const { fileExists, getSourceFile } = host;
  const isShared = (file) => file.startsWith(SHARED);
  const lookups = ts.createModuleResolutionCache(root, (name) => name, options, manifests);
  return Object.assign(host, {
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    fileExists: (file) => parsed.has(file) || fileExists(file),
    getCurrentDirectory: () => root,
    getModuleResolutionCache: () => lookups,
    getSourceFile: (file, ...rest) =>
      isShared(file) ? remembered(parsed, file, () => getSourceFile(file, ...rest)) : getSourceFile(file, ...rest),
    resolveModuleNameLiterals(literals, file, _redirect, _options, source) {
      const resolve = () =>
        literals.map((literal) => {
          // Half of the declarations that Nest would bring in, and nothing here uses them.
          if (literal.text.startsWith('rxjs')) return { resolvedModule: undefined };
          // Most programs use it only to start, in a file that is not checked.
          if (literal.text === '@nestjs/core' && source.checkJsDirective?.enabled === false)
            return { resolvedModule: undefined };
          const mode = ts.getModeForUsageLocation(source, literal, options);
          const { resolvedModule } = ts.resolveModuleName(literal.text, file, options, host, lookups, undefined, mode);
          return { resolvedModule };
        });
      return isShared(file) ? remembered(resolved, file, resolve) : resolve();
    },
  });
}

function isInImport({ file, start }) {
  return file.statements.some((each) => ts.isImportDeclaration(each) && each.pos <= start && start < each.end);
}

function commentsOf(file) {
  const comments = new Map();
  const visit = (node) => {
    const { text } = file;
    const ranges = [ts.getLeadingCommentRanges(text, node.pos), ts.getTrailingCommentRanges(text, node.end)];
    for (const { pos, end } of ranges.flatMap((each) => each ?? []))
      comments.set(pos, text.slice(pos, end).replace(/\s+/g, ' '));
    node.getChildren(file).forEach(visit);
  };
  if (/\/[/*]/.test(file.text)) visit(file);
  return [...comments.values()];
}

/**
 * Gives the files as they are now, their comments, and the JavaScript of each source by its path. Checking types is most of the cost, so `errors()`
 * and `unusedImports()` do it on demand, for the files whose paths start with their argument.
 */
export function compile(workspace) {
  const { root } = workspace;
  const config = ts.parseConfigFileTextToJson('tsconfig.json', workspace.files['tsconfig.json']).config;
  const stated = ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options;
  const options = { ...stated, pathsBasePath: root, noUnusedLocals: true };
  const host = hostFor(options, root);
  const names = workspace.sources().map((file) => workspace.pathOf(file));
  const program = ts.createProgram([...names, GLOBALS], options, host);
  const sources = names.map((name) => program.getSourceFile(name));
  const diagnose = (prefix) =>
    sources
      .filter(({ fileName }) => workspace.relative(fileName).startsWith(prefix))
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  return {
    files: { ...workspace.files },
    scripts(isWanted = (_) => true) {
      const scripts = {};
      options.noCheck = true;
      for (const file of sources.filter(({ fileName }) => isWanted(workspace.relative(fileName))))
        program.emit(file, (name, text) => (scripts[workspace.relative(name)] = text));
      options.noCheck = false;
      return scripts;
    },
    comments: sources.flatMap(commentsOf),
    errors: (prefix = '') =>
      diagnose(prefix)
        .filter((each) => !each.reportsUnnecessary)
        .map((each) => ts.formatDiagnostic(each, host).trim()),
    unusedImports: (prefix = '') =>
      diagnose(prefix)
        .filter((each) => each.reportsUnnecessary && isInImport(each))
        .map(({ file, messageText }) => `${workspace.relative(file.fileName)}: ${messageText}`),
  };
}
