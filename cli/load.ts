import path from 'node:path';
import { configuredMax } from '../rules/check';
import { FAMILIES, SUPPORTED_CONTAINERS } from '../wiring/containers';
import type { Container } from '../wiring/containers/description';
import { Model, openProject } from '../wiring/model/model';
import { classSpans, graphOverview } from '../wiring/graph/overview';
import type { Project, ProjectOptions } from '../wiring/link/project';
import { isWithin } from '../wiring/source/paths';
import { compilerNotices } from './compiler-notices';
import type { RunOptions } from './options';
import type { RunResult } from './results';
import { resolveScope, type Scope } from './scope';
import type { Inputs } from './write/inputs';
import { hasJournal } from './write/journal';

export interface Loaded {
  scope: Scope;
  project: Project;
  model: Model;
}

/** A run that may write passes `inputs`, to learn later whether what it read still holds. */
export function loadProject(options: RunOptions, projectOptions?: ProjectOptions, inputs?: Inputs): Loaded {
  const scope = resolveScope(options);
  const project = openProject(scope.root, { ...projectOptions, onRead: inputs?.note });
  if (inputs) inputs.sources = new Set(project.sources());
  project.preload((done, total) => options.onProgress?.({ step: 'reading', done, total }));
  return { scope, project, model: new Model(project) };
}

type CommonResult = Pick<RunResult, 'cwd' | 'packages' | 'errors' | 'notices' | 'maxDependencies' | 'graph' | 'source'>;

/** What the results of both commands share. `concerns` picks the unreadable files to name. */
export function commonResult(loaded: Loaded, concerns: (file: string) => boolean): CommonResult {
  const { scope, project, model } = loaded;
  return {
    cwd: scope.cwd,
    packages: project.packages().map(({ name, folder }) => ({ name, folder: scope.relative(folder) })),
    errors: project
      .unreadable()
      .filter(({ file }) => concerns(file))
      .map(({ file, message, line, column }) => ({ file: scope.relative(file), message, line, column })),
    notices: noticesAbout(loaded),
    maxDependencies: configuredMax(project.settings),
    graph: () => {
      const { classes, edges } = graphOverview(model);
      return { classes: classes.map((node) => withRelativeFile(scope, node)), edges };
    },
    source: (file) => {
      const facts = project.facts(path.resolve(scope.cwd, file));
      return facts && { text: facts.text, classes: classSpans(model, facts) };
    },
  };
}

export function withRelativeFile<Item extends { file: string }>(scope: Scope, item: Item): Item {
  return { ...item, file: scope.relative(item.file) };
}

function noticesAbout({ scope, project, model }: Loaded): string[] {
  const files = [...project.sources(), ...project.unreadable().map(({ file }) => file)];
  const notices = scope.targets
    .filter((target) => !files.some((file) => isWithin(target, file)))
    .map((target) => `No TypeScript source in ${scope.relative(target)}, apart from declarations and ignored files.`);
  if (model.containersInUse().length === 0) {
    notices.push(`No known dependency injection container was found. Supported: ${SUPPORTED_CONTAINERS.join(', ')}.`);
  }
  notices.push(...new Set(model.containersInUse().flatMap(versionNotice)));
  notices.push(...compilerNotices(model, scope));
  if (hasJournal(scope.root)) {
    notices.push('A migration was cut short and may be half applied. Run di-migrate without --dry-run to mend that.');
  }
  return notices;
}

function versionNotice({ id, standsIn }: Container): string[] {
  if (!standsIn) return [];
  const { version, isOlder } = standsIn;
  const { label, packages } = FAMILIES.find((family) => family.id === id)!;
  const number = version.major === 0 && version.minor !== Infinity ? `0.${version.minor}` : version.major;
  return [
    `${packages[0]} ${number} is ${isOlder ? 'older' : 'newer'} than the supported versions (${label}). ` +
      'It is taken to behave like the nearest of them, and only moves that are safe there are made. Run your tests afterwards.',
  ];
}
