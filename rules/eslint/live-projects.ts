// The projects that a long-lived ESLint process has seen, kept in step with the disk.
import fs from 'node:fs';
import path from 'node:path';
import { Model } from '../../wiring/model';
import { Project } from '../../wiring/project';
import { findProjectRoot } from '../../wiring/source/discover';
import type { FileFacts } from '../../wiring/syntax/facts';

export interface OpenFile {
  model: Model;
  file: FileFacts;
}

/** A refresh looks at every file, so a run over many files may spend only a small share of its time on it. */
const REFRESH_INTERVAL_IN_COSTS = 40;
/** With this few sources a refresh costs too little to ration. */
const SMALL_PROJECT = 40;
const MAX_PROJECTS = 8;

class LiveProject {
  private readonly model: Model;
  private readonly lintedSinceRefresh = new Set<string>();
  private refreshDue = 0;

  constructor(root: string, settings: unknown) {
    this.model = new Model(new Project(root, { live: true, settings }));
  }

  open(name: string, text: string): OpenFile | undefined {
    const { model } = this;
    // A file that comes round again means an editor, or a new run.
    const isStale = this.lintedSinceRefresh.has(name) || performance.now() >= this.refreshDue;
    if (isStale || model.project.sources().length <= SMALL_PROJECT) this.refresh();
    this.lintedSinceRefresh.add(name);
    model.project.setBuffer(name, text);
    const file = model.project.facts(name);
    return file && { model, file };
  }

  private refresh(): void {
    const start = performance.now();
    this.refreshDue = 0;
    const statCost = this.model.project.refresh();
    this.lintedSinceRefresh.clear();
    this.refreshDue = start + statCost * REFRESH_INTERVAL_IN_COSTS;
  }
}

/** The least recently used comes first. */
const projects = new Map<string, LiveProject>();
const places = new Map<string, { folder: string; root: string; linted: Set<string> }>();

/** Undefined where the text does not parse. Throws a `ConfigError` where the project cannot be set up. */
export function openFile(name: string, text: string, settings: unknown): OpenFile | undefined {
  const { file, root } = locate(name);
  const key = `${root}\0${JSON.stringify(settings)}`;
  const project = projects.get(key) ?? new LiveProject(root, settings);
  projects.delete(key);
  projects.set(key, project);
  if (projects.size > MAX_PROJECTS) projects.delete(projects.keys().next().value!);
  return project.open(file, text);
}

function locate(name: string): { file: string; root: string } {
  const isLink = fs.lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink();
  const target = isLink && fs.existsSync(name) ? fs.realpathSync(name) : name;
  const written = path.dirname(name);
  let place = places.get(written);
  if (!place || place.linted.has(name)) {
    const existing = nearestFolder(written);
    const folder = path.join(fs.realpathSync(existing), path.relative(existing, written));
    places.set(written, (place = { folder, root: findProjectRoot(existing), linted: new Set() }));
  }
  place.linted.add(name);
  return { file: target === name ? path.join(place.folder, path.basename(name)) : target, root: place.root };
}

/** An unsaved file's folder may not exist yet. */
function nearestFolder(folder: string): string {
  const isFolder = fs.existsSync(folder) && fs.statSync(folder).isDirectory();
  return isFolder || folder === path.dirname(folder) ? folder : nearestFolder(path.dirname(folder));
}
