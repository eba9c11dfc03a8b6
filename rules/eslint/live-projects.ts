// The projects that a long-lived ESLint process has seen, kept in step with the disk.
import fs from 'node:fs';
import path from 'node:path';
import { ConfigError } from '../../wiring/config/errors';
import { Model } from '../../wiring/model';
import { Project } from '../../wiring/project';
import { findProjectRoot } from '../../wiring/source/discover';
import type { FileFacts } from '../../wiring/syntax/facts';

export interface OpenFile {
  model: Model;
  file: FileFacts;
}

/** A refresh looks at every file, so a run over many files may spend only a small share of its time on it. */
const REFRESH_INTERVAL_IN_COSTS = 100;
/** With this few sources a refresh costs too little to ration. */
const SMALL_PROJECT = 40;
/** Where a refresh takes long enough to be felt, a burst of keystrokes in one file shares one. */
const NOTICEABLE_MS = 15;
const TYPING_BURST_MS = 500;
const MAX_PROJECTS = 8;

/** ESLint's own command lints each file once as it is on disk and exits, unless it fixes or reads standard input. */
const IS_SINGLE_PASS =
  /(^|[\\/])(\.bin[\\/]eslint|eslint[\\/]bin[\\/]eslint\.js)$/.test(process.argv[1] ?? '') &&
  !process.argv.some((argument) => /^--(fix|stdin|mcp|inspect-config)/.test(argument));

class LiveProject {
  private model: Model | undefined;
  private failure: ConfigError | undefined;
  private readonly lintedSinceRefresh = new Set<string>();
  private refreshDue = 0;
  private typingRefreshDue = 0;
  private last: { name: string; text: string } | undefined;

  constructor(
    private readonly root: string,
    private readonly settings: unknown,
  ) {}

  open(name: string, text: string): OpenFile | undefined {
    if (this.isStale(name, text)) this.refresh();
    this.lintedSinceRefresh.add(name);
    this.last = { name, text };
    if (this.failure) throw this.failure;
    const model = this.model!;
    // What git ignores is no part of the project, here as in `check`. A file that is not saved yet is.
    if (!model.project.isSource(name) && fs.existsSync(name)) return undefined;
    model.project.setBuffer(name, text);
    const file = model.project.facts(name);
    return file && { model, file };
  }

  private isStale(name: string, text: string): boolean {
    const project = this.model?.project;
    if (project && (project.sources().length <= SMALL_PROJECT || !project.isSource(name))) return true;
    if (this.last?.name === name && this.last.text !== text) return performance.now() >= this.typingRefreshDue;
    // A file that comes round again means an editor, or a new run.
    return this.lintedSinceRefresh.has(name) || performance.now() >= this.refreshDue;
  }

  private refresh(): void {
    const start = performance.now();
    let cost: number;
    try {
      this.model ??= new Model(new Project(this.root, { live: !IS_SINGLE_PASS, settings: this.settings }));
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
