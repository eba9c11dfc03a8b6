// Reads the edited project again. It adds the forward references that the new order of loading needs, drops those that
// nothing needs any more, and objects where the result would not start as the original did.
import { type EarlyRead, type Loading, loadingOf, swappedActor } from '../../../wiring/analysis/loading/early-reads';
import { Graph } from '../../../wiring/graph/graph';
import type { Registration } from '../../../wiring/graph/registrations';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { firstOf } from '../../../wiring/util/collections';
import { Draft } from '../../print/draft';
import { EditedSources } from '../../print/edited-sources';
import { deferInPlace, deferPoint } from '../../print/forward-reference';
import type { FileChange } from '../../verdicts/results';
import { survivesCopying } from './copying';
import { type Objection, objection } from './objection';
import type { Service } from './service';
import { dropForwardReferences } from './write-plain-tokens';

export function settle(model: Model, service: Service, changes: FileChange[]): FileChange[] | Objection {
  const { project } = model;
  const { owner } = service.extraction;
  const original = owner.file.path;
  // Before and after are compared as if the new file were still part of the old one.
  const pathOf = ({ path }: Pick<FileFacts, 'path'>): string => (path === service.path ? original : path);
  const loading = (): Loading =>
    loadingOf(
      model,
      changes.flatMap(({ file }) => (project.isWritable(file) && project.facts(file)) || []),
      pathOf,
    );
  const before = { loading: loading(), faults: new Set(faultsOf(model, pathOf).keys()), cyclic: cyclicClasses(model) };
  const sources = new EditedSources(project);
  const restore = sources.checkpoint();
  const step = (edit: (draft: Draft) => void): void => {
    const draft = new Draft(model);
    edit(draft);
    sources.apply(draft.finish());
  };
  // The edited text is not on disk, so a place in it means nothing to the reader.
  const inFile = (message: string, file: FileFacts): Objection =>
    objection(undefined, message, { path: pathOf(file), text: '' });
  try {
    sources.apply(changes);
    const wasInCycle = (wired: WiredClass): boolean =>
      wired.file.path === service.path || before.cyclic.has(keyOf(wired));
    step((draft) => dropForwardReferences(draft, wasInCycle, service.path));
    const newlyEarly = (now: Loading): EarlyRead[] =>
      [...now.early].flatMap(([key, read]) => (before.loading.early.has(key) ? [] : read));
    let after = loading();
    if (newlyEarly(after).length > 0) {
      const oncePerPoint = new Map(newlyEarly(after).map((read) => [read.wiring?.point ?? read.expr, read]));
      step((draft) => oncePerPoint.forEach((read) => defer(draft, read)));
      after = loading();
    }
    const [early] = newlyEarly(after);
    if (early)
      return inFile(
        `A cycle of imports would load in another order, and read ${early.name} before it is defined.`,
        early.file,
      );
    const swapped = swappedActor(before.loading, after, pathOf);
    if (swapped) return inFile('A file that runs code as it loads would load in another order.', swapped);
    const unlisted = builderWithout(model, service);
    if (unlisted) return inFile(`${owner.name} is registered here in a way that cannot be repeated.`, unlisted);
    const fault = firstOf(faultsOf(model, pathOf), ([key, each]) => (before.faults.has(key) ? undefined : each));
    return fault ? inFile(fault.message, fault.file) : sources.changes();
  } finally {
    restore();
  }
}

/** The file of a module or container that builds the class and not the service. */
function builderWithout(model: Model, { extraction: { owner }, path, name }: Service): FileFacts | undefined {
  const buildersOf = (file: string, wanted: string): Registration[] =>
    model
      .get(Graph)
      .buildersOf(model.classOf(model.project.facts(file)!.classes.find((each) => each.name === wanted)!));
  const served = buildersOf(path, name).map(({ injector }) => injector.key);
  return buildersOf(owner.file.path, owner.name).find(
    ({ injector }) => injector.kind === 'module' && !served.includes(injector.key),
  )?.file;
}

/** Stays the same when the file is edited and read again. */
const keyOf = ({ file, name }: WiredClass): string => `${file.path} ${name}`;

function cyclicClasses(model: Model): Set<string> {
  const graph = model.get(Graph);
  const cyclic = model
    .classes()
    .filter((wired) => graph.injectionsOf(wired).some((each) => graph.cycles.isInCycle(wired, each)));
  return new Set(cyclic.map(keyOf));
}

/** Each dependency that cannot be provided, by file and token. */
function faultsOf(
  model: Model,
  pathOf: (file: FileFacts) => string,
): Map<string, { file: FileFacts; message: string }> {
  const graph = model.get(Graph);
  const faults = new Map<string, { file: FileFacts; message: string }>();
  for (const wired of model.classes().filter((each) => !model.isTest(each.file) && graph.isBuilt(each))) {
    for (const injection of graph.injectionsOf(wired)) {
      const { request, point } = injection;
      const status = graph.fatalCycles.isInCycle(wired, injection)
        ? 'cyclic'
        : request.token && graph.resolve(wired, request.token, request).status;
      const label = request.token?.label ?? point.name;
      const isFault =
        status === undefined ? request.by !== 'none' : ['cyclic', 'missing', 'ambiguous'].includes(status);
      if (!isFault) continue;
      // A cycle that fails today may run through the new service tomorrow.
      const key = `${pathOf(wired.file)} ${status === 'cyclic' ? '' : label} ${status}`;
      faults.set(key, { file: wired.file, message: `${wired.name} would not get ${label} from the container.` });
    }
  }
  return faults;
}

/** Wraps a class that would be read before it is defined in a forward reference. */
function defer(draft: Draft, { wiring, file }: EarlyRead): void {
  if (!wiring || !draft.model.project.isWritable(file.path) || wiring.route.declared.kind !== 'class') return;
  const { container, point, role, expr } = wiring;
  // Where the wrapper gives a proxy, or builds later, it changes what the program does.
  if (!container.memberCycles) return;
  if (role === 'module') deferInPlace(draft, container, file, expr);
  else if (point && !point.request.forward && (!container.forwardCycles || survivesCopying(point.owner)))
    deferPoint(draft, container, point);
}
