// A service stands among a module's imports: its own module takes its place, or it moves to the providers.
import { Graph } from '../../wiring/graph/graph';
import { classKey, classToken } from '../../wiring/link/tokens';
import type { Draft } from '../print/draft';
import { removeFromArray } from '../print/literals';
import { classCode, mayBeLate } from '../print/foreign-names';
import { addToList } from './modules';
import type { ServiceInImports } from './problem';
import { shareProvider } from './share-provider';

export function moveService(draft: Draft, problem: ServiceInImports): string | undefined {
  const { model } = draft;
  const { container, module, object, entry, service, list } = problem;
  const { file } = object;
  const { resolver } = model.get(Graph);
  const { providers, hidden } = container.registering.modules!.lists;
  const token = classToken(service);
  const injector = { key: classKey(module.facts), kind: 'module' as const };
  const remove = (): boolean => removeFromArray(draft.editorOf(file), entry);
  const from = `${service.name} from the imports of ${module.facts.name}`;

  if (list && resolver.modulesListing(container, token).length === 0) {
    const target = list === hidden ? 'hidden' : 'providers';
    const isMoved =
      !mayBeLate(model, service, object) && addToList(draft, container, object, target, classCode(service));
    return isMoved && remove() ? `Move ${from} to its ${list}` : undefined;
  }
  const isSeen = resolver.candidates({ container, injector, file }, token, {}).length > 0;
  if (isSeen || list !== providers) return remove() ? `Remove ${from}` : undefined;
  const shared = shareProvider(draft, { kind: 'unresolved', container, file, injector, token }, { object, entry });
  return shared && `${shared}. Remove ${from}`;
}
