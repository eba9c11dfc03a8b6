// The projects that a long-lived ESLint process has seen, kept in step with the disk.
import fs from 'node:fs';
import path from 'node:path';
import { ConfigError } from '../../wiring/config/errors';
import { Model, openProject } from '../../wiring/model/model';
import type { ProjectOptions } from '../../wiring/link/project';
import { findProjectRoot } from '../../wiring/config/project-root';
import type { FileFacts } from '../../wiring/syntax/facts';
import { limitTrees } from '../../wiring/syntax/tree';

export interface OpenFile {
  model: Model;
  file: FileFacts;
}

/** The file cannot be checked, for a reason that its owner should hear. */
export class Uncheckable extends Error {}

/** A refresh looks at every file, so a run over many files may spend only a small share of its time on it. */
const REFRESH_INTERVAL_IN_COSTS = 100;
/** With this few sources a refresh costs too little to ration. */
const SMALL_PROJECT = 40;
/** Where a refresh takes long enough to be felt, a burst of keystrokes in one file shares one. */
const NOTICEABLE_MS = 15;
const TYPING_BURST_MS = 500;
const MAX_PROJECTS = 8;

class LiveProject {
  private model: Model | undefined;
  private failure: ConfigError | undefined;
  private readonly lintedSinceRefresh = new Set<string>();
  private refreshDue = 0;
  private typingRefreshDue = 0;
  private last: { name: string; text: string } | undefined;

  constructor(
    private readonly root: string,
    private readonly options: ProjectOptions,
  ) {}

  open(name: string, text: string): OpenFile | undefined {
    if (this.isStale(name, text)) this.refresh();
    this.lintedSinceRefresh.add(name);
    this.last = { name, text };
    if (this.failure) throw this.failure;
    const model = this.model!;
    // What git ignores is no part of the project, here as in `check`. A file that is not saved yet is.
    if (!model.project.isWritable(name) && fs.existsSync(name)) return undefined;
    model.project.setBuffer(name, text);
    const file = model.project.facts(name);
    const limit = file ? undefined : model.project.limitExceededBy(name);
    if (limit) throw new Uncheckable(`It is past a limit: ${limit}.`);
    return file && { model, file };
  }

  private isStale(name: string, text: string): boolean {
    const project = this.model?.project;
    if (project && (project.sources().length <= SMALL_PROJECT || !project.isWritable(name))) return true;
    if (this.last?.name === name && this.last.text !== text) return performance.now() >= this.typingRefreshDue;
    // A file that comes round again means an editor, or a new run.
    return this.lintedSinceRefresh.has(name) || performance.now() >= this.refreshDue;
  }

  private refresh(): void {
    const start = performance.now();
    let cost: number;
    try {
      this.model ??= new Model(openProject(this.root, this.options));
      cost = this.model.project.refresh();
      this.failure = undefined;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      this.failure = error;
      cost = performance.now() - start;
    }
    this.lintedSinceRefresh.clear();
    this.typingRefreshDue = cost < NOTICEABLE_MS ? 0 : start + TYPING_BURST_MS;
    this.refreshDue = start + cost * REFRESH_INTERVAL_IN_COSTS;
  }
}

/** Where a folder really is, and its project. */
interface LintedFolder {
  folder: string;
  root: string;
  linted: Set<string>;
}

export class LiveProjects {
  /** The least recently used comes first. */
  private readonly projects = new Map<string, LiveProject>();
  private readonly folders = new Map<string, LintedFolder>();

  constructor(private readonly options: Omit<ProjectOptions, 'settings'>) {}

  /** Undefined where the text does not parse. Throws where the project cannot be set up, or the file is past a limit. */
  open(name: string, text: string, settings: unknown): OpenFile | undefined {
    limitTrees();
    const { file, root } = this.locate(name);
    return this.at(root, settings).open(file, text);
  }

  private at(root: string, settings: unknown): LiveProject {
    const { projects } = this;
    const key = `${root}\0${JSON.stringify(settings)}`;
    const project = projects.get(key) ?? new LiveProject(root, { ...this.options, settings });
    projects.delete(key);
    projects.set(key, project);
    if (projects.size > MAX_PROJECTS) projects.delete(projects.keys().next().value!);
    return project;
  }

  private locate(name: string): { file: string; root: string } {
    const isLink = fs.lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink();
    const written = path.dirname(name);
    // A file that comes round again may have moved to another project since.
    if (this.folders.get(written)?.linted.has(name)) this.folders.delete(written);
    const { folder, root, linted } = this.resolveFolder(written);
    linted.add(name);
    return {
      file: isLink && fs.existsSync(name) ? fs.realpathSync(name) : path.join(folder, path.basename(name)),
      root,
    };
  }

  private resolveFolder(written: string): LintedFolder {
    let place = this.folders.get(written);
    if (!place) {
      const existing = nearestFolder(written);
      const folder = path.join(fs.realpathSync(existing), path.relative(existing, written));
      this.folders.set(written, (place = { folder, root: findProjectRoot(existing), linted: new Set() }));
    }
    return place;
  }
}

/** An unsaved file's folder may not exist yet. */
function nearestFolder(folder: string): string {
  const isFolder = fs.existsSync(folder) && fs.statSync(folder).isDirectory();
  return isFolder || folder === path.dirname(folder) ? folder : nearestFolder(path.dirname(folder));
}
