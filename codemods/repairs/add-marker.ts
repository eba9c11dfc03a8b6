// A class lacks its container's decorator, such as `@Injectable()`. In some containers that is also what registers it.
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import type { WiredClass } from '../../wiring/model/classes';
import { classDecoratorEdit, containerDecorator } from '../print/decorators';
import type { Draft } from '../print/draft';
import { inOwnQuotes, spellIn } from '../print/foreign-names';
import type { Unmarked, Unresolved } from './problem';
import { injectionsOf, isUnregisteredService } from './unregistered';

export function addMarker(draft: Draft, { container, marked }: Unmarked): string | undefined {
  // Among `controllers` and with `@Get()` on a method, it lacks `@Controller()`, whose path only the user knows.
  const isController =
    draft.model
      .get(Graph)
      .buildersOf(marked)
      .some(({ isHidden }) => isHidden) &&
    marked.facts.members.some(({ fn, decorators }) => fn && decorators.length > 0);
  return isController ? undefined : decorate(draft, container, marked);
}

export function registerByMarker(draft: Draft, { container, token }: Unresolved): string | undefined {
  const { model } = draft;
  const { markerRegisters } = container.spelling;
  const service = token.class && model.classOf(token.class);
  if (!markerRegisters || !service || !isUnregisteredService(model, service)) return undefined;
  const { options = '' } = markerRegisters;
  if (service.marks.length === 0) return decorate(draft, container, service, options);

  // Angular's bare `@Injectable()` may be meant for a component's providers, unless a service of the root needs it.
  const isNeededInRoot = injectionsOf(model, token).some(({ consumer }) =>
    container.localInjectors?.isInRoot(model, consumer),
  );
  const [{ name, isDirect, written }] = service.marks;
  const call = written.value;
  if (!isNeededInRoot || !isDirect || name !== container.spelling.marker) return undefined;
  if (call.kind !== 'call' || call.args.length > 0) return undefined;
  draft.editorOf(service.file).insert(call.end - 1, inOwnQuotes(draft, service.file, options));
  return `Give ${options} to the @${name}() of ${service.name}`;
}

function decorate(draft: Draft, container: Container, wired: WiredClass, options = ''): string | undefined {
  const { file, facts, name } = wired;
  const { marker } = container.spelling;
  if (wired.isLibrary || facts.isExpression) return undefined;
  const text = spellIn(draft, file, containerDecorator(container, file, marker, [inOwnQuotes(draft, file, options)]));
  if (text === undefined) return undefined;
  draft.editorOf(file).add(classDecoratorEdit(facts, text));
  return `Add @${marker}(${options}) to ${name}`;
}
