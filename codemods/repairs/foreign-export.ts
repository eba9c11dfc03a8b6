// A module exports what it neither provides nor imports.
import { Graph } from '../../wiring/graph/graph';
import { classKey } from '../../wiring/link/tokens';
import type { Draft } from '../print/draft';
import { removeFromArray } from '../print/literals';
import { listProvider } from './add-provider';
import { classCode, mayBeLate } from '../print/foreign-names';
import { deferred } from '../print/forward-reference';
import { importModule } from './import-module';
import { addToList, moduleAt } from './modules';
import type { ForeignExport } from './problem';
import { exportProvider } from './share-provider';

export function mendExport(draft: Draft, problem: ForeignExport): string | undefined {
  const { model } = draft;
  const { container, module, object, entry, token } = problem;
  const { name } = module.facts;
  const { resolver } = model.get(Graph);
  const exported = moduleAt(model, token.key);
  if (exported) {
    const added = importModule(draft, container, module, { object }, exported);
    return added && `Add ${added} to the imports of ${name}`;
  }
  const owners = resolver.modulesListing(container, token);
  if (owners.length === 0)
    return token.class && listProvider(draft, container, module, token.class)
      ? `Add ${token.label} to the providers of ${name}`
      : undefined;

  // A module passes on another's provider only by exporting that module.
  const [owner, ...rivals] = owners.filter(({ facts }) => module.imports.some((each) => each.module === facts));
  if (!owner || rivals.length > 0) return undefined;
  const key = classKey(owner.facts);
  const registration = resolver
    .offered({ container, file: object.file }, token)
    .find((each) => each.injector.key === key);
  const isShared = owner.exports.has(token.key);
  if (!isShared && !(registration && exportProvider(draft, container, owner, registration))) return undefined;
  const code = classCode(owner.facts);
  const item = code && mayBeLate(model, owner.facts, object) ? deferred(container, object.file, code) : code;
  const isReplaced = module.exports.has(key)
    ? removeFromArray(draft.editorOf(object.file), entry)
    : addToList(draft, container, object, 'exports', item, entry);
  const first = isShared ? '' : `Add ${token.label} to the exports of ${owner.facts.name}. `;
  return isReplaced ? `${first}Export ${owner.facts.name} from ${name} in place of ${token.label}` : undefined;
}
