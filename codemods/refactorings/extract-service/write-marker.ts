// The decorators of the new service.
import { Graph } from '../../../wiring/graph/graph';
import type { Model } from '../../../wiring/model/model';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { isLifted } from '../../constructor/lifetimes';
import { containerDecorator } from '../../print/decorators';
import type { FileEditor } from '../../print/file-editor';
import type { Code } from '../../print/portable';
import { editedTextOf } from '../../print/trivia';
import type { Extraction } from './extraction';
import { otherTokenIn, providerMarks } from './marker';
import type { Service } from './service';

/** The new service would not live for one request, as the class does, unless its decorator said so. */
function mustStateRequestScope(model: Model, { owner, container, needs }: Extraction): boolean {
  const { scope } = owner.marking;
  // `@Controller({ scope: Scope.REQUEST })`
  if (scope) return scope === 'request' && providerMarks(owner).length === 0;
  // The request-scoped dependency stays with the class.
  return isLifted(model, container, model.get(Graph).dependenciesOf(owner)) && !isLifted(model, container, needs);
}

export function markersOf({ model, file, imports }: FileEditor, service: Service): string[] {
  const { owner, container } = service.extraction;
  const { marker, module } = container.spelling;
  const { perRequest } = container.extraction!;
  const newMarker = (args?: Code): string => imports.spell(containerDecorator(container, file, marker, args));
  if (perRequest && mustStateRequestScope(model, service.extraction)) {
    const [name, member] = perRequest;
    return [newMarker(['{ scope: ', { kind: 'export', file, specifier: module, name, isValue: true }, `.${member} }`])];
  }
  const marks = providerMarks(owner);
  if (marks.length === 0) return [newMarker()];
  return marks.map((mark) => {
    const { written, name } = mark;
    // `@Service('orders')` becomes `@Service()`, and `@provide(TYPES.Orders)` becomes `@provide(Totals)`.
    const token = otherTokenIn(model, owner, mark);
    if (token && name === marker) return newMarker();
    const replaced = token
      ? [token]
      : referencesIn(file, written).filter(({ binding }) => binding === owner.facts.binding);
    return editedTextOf(
      file,
      written,
      replaced.map((range) => ({ ...range, text: service.name })),
    );
  });
}
