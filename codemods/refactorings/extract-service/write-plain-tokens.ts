// Drops the forward references that neither a cycle of classes nor one of files needs any more.
import { LoadOrder } from '../../../wiring/analysis/load-order';
import { toolchainOf } from '../../../wiring/analysis/toolchain';
import { Graph } from '../../../wiring/graph/graph';
import { classOf, soleType } from '../../../wiring/link/types';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { ClassFacts } from '../../../wiring/syntax/facts';
import type { Draft } from '../../print/draft';
import { textOf } from '../../print/trivia';
import { writesEveryToken } from './write-injection';

export function dropForwardReferences(
  draft: Draft,
  wasInCycle: (wired: WiredClass) => boolean,
  servicePath: string,
): void {
  const { model } = draft;
  const graph = model.get(Graph);
  for (const wired of model.classes().filter((each) => wasInCycle(each) && model.project.isWritable(each.file.path))) {
    const injections = graph.injectionsOf(wired);
    // Any forward reference of a class may be what gets the container through its cycle.
    const cyclic = injections.filter((each) => graph.cycles.isInCycle(wired, each));
    if (cyclic.length > 0 && !cyclic.some(({ request }) => request.forward)) continue;
    for (const { point, request } of injections.filter((each) => !cyclic.includes(each))) {
      const target = request.token?.class;
      if (cyclic.length > 0 && target?.file.path !== servicePath) continue;
      const isWrapped = request.forward && point.owner === wired && graph.containerOf(wired)!.spelling.lazy?.name;
      if (isWrapped && target && isDefinedBefore(model, target, wired)) unwrap(draft, point);
    }
  }
}

function isDefinedBefore(model: Model, target: ClassFacts, { file, facts }: WiredClass): boolean {
  return target.file === file ? target.start < facts.start : !model.get(LoadOrder).loads(target.file, file);
}

/** `@Inject(forwardRef(() => Auth)) auth: Auth` loses its wrapper, or its whole decorator where the type says as much. */
function unwrap(draft: Draft, point: InjectionPoint): void {
  const { model } = draft;
  const { owner, annotations, request, form } = point;
  const { file } = owner;
  const { written, isDirect } = annotations.find(({ name, container }) => name === container.spelling.inject) ?? {};
  const wrapper = isDirect && written!.value.kind === 'call' ? written!.value.args[0] : undefined;
  const [arrow] = wrapper?.kind === 'call' ? wrapper.args : [];
  const [name] = arrow?.kind === 'function' ? arrow.fn.returns : [];
  if (!name) return;
  const type = soleType(point.type);
  const goesByType =
    form === 'parameter' &&
    type === point.type &&
    type?.kind === 'reference' &&
    classOf(model.symbols.of(type.name)) === request.token!.class &&
    toolchainOf(model, file).metadata === true &&
    !owner.facts.base &&
    !writesEveryToken(owner);
  const editor = draft.editorOf(file);
  const next = file.text.length - file.text.slice(written!.end).trimStart().length;
  if (goesByType) editor.replace({ start: written!.start, end: next }, '');
  else editor.replace(wrapper!, textOf(file, name));
}
