// The files that no start of the program loads, so that their decorators never run.
import { Registrations } from '../../graph/registrations';
import type { Model } from '../../model/model';
import type { FileFacts } from '../../syntax/facts';
import { reachable } from '../../util/collections';
import { LoadOrder } from '../load-order';
import { Entries } from './entries';

/** Packages that load whole folders, and the calls by which bundlers do. */
const LOADERS = /glob|^(require|import|include)-|auto-?(load|import)/;
const LOADING_CALLS = /^(context|glob\w*|readdir\w*)$/;

export class Unloaded {
  /** Undefined where files are also found by their paths. */
  private readonly loaded: () => Set<FileFacts> | undefined;

  constructor(private readonly model: Model) {
    this.loaded = model.project.memo.once(() => this.findLoaded());
  }

  /** Whether the program loads `user` and not `file`. */
  isLeftOut(file: FileFacts, user: FileFacts): boolean {
    const loaded = this.loaded();
    return loaded !== undefined && loaded.has(user) && !loaded.has(file);
  }

  private findLoaded(): Set<FileFacts> | undefined {
    const { model } = this;
    const { project } = model;
    const order = model.get(LoadOrder);
    const entries = model.get(Entries);
    const files = project.allFacts().filter((file) => !model.isTest(file));
    const starters = files.filter(entries.startsContainer);
    const registered = [...model.get(Registrations).index().byClass.values()].flat();
    const declaring = new Set(registered.flatMap(({ isDeclared, file }) => (isDeclared ? [file] : [])));
    // A service may import the container's file too, which does not make it an entry.
    const mayStart = (file: FileFacts): boolean =>
      starters.includes(file) ||
      entries.isNamed(file) ||
      ((entries.runsCode(file) || !declaring.has(file)) && starters.some((each) => order.loads(file, each)));
    const loaded = reachable(files.filter(mayStart), (file) => [
      ...order.importsOf(file),
      ...file.loads.flatMap((load) => ('specifier' in load && order.sourceOf(file, load)) || []),
    ]);
    const isOpen = project.unreadable().length > 0 || [...loaded].some(loadsByPath);
    return isOpen ? undefined : loaded;
  }
}

function loadsByPath(file: FileFacts): boolean {
  return (
    file.loadsByPath ||
    file.imports.some(({ specifier }) => !specifier.startsWith('.') && LOADERS.test(specifier)) ||
    file.calls.some(({ name }) => LOADING_CALLS.test(name))
  );
}
