// Drops the forward references that neither a cycle of classes nor one of files needs any more.
import { LoadOrder } from '../../../wiring/analysis/load-order';
import { toolchainOf } from '../../../wiring/analysis/toolchain';
import { Graph } from '../../../wiring/graph/graph';
import { classOf, soleType } from '../../../wiring/link/types';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import { Draft } from '../../print/draft';
import { textOf } from '../../print/trivia';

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
      const isDefined =
        target &&
        (target.file === wired.file
          ? target.start < wired.facts.start
          : !model.get(LoadOrder).loads(target.file, wired.file));
      if (request.forward && isDefined && point.owner === wired && graph.containerOf(wired)!.spelling.lazy?.name)
        unwrap(draft, point);
    }
  }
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
  const others = owner.parameters?.filter((each) => each.request.token?.class && !each.request.forward) ?? [];
  const goesByType =
    form === 'parameter' &&
    type === point.type &&
    type?.kind === 'reference' &&
    classOf(model.symbols.of(type.name)) === request.token!.class &&
    toolchainOf(model, file).metadata === true &&
    !owner.facts.base &&
    (others.length === 0 || others.some(({ injected }) => !injected));
  const editor = draft.editorOf(file);
  const next = file.text.length - file.text.slice(written!.end).trimStart().length;
  if (goesByType) editor.replace({ start: written!.start, end: next }, '');
  else editor.replace(wrapper!, textOf(file, name));
}
