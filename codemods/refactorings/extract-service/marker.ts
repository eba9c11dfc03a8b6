// The decorators of the new service: they have the container build it as it builds the class.
import { Graph } from '../../../wiring/graph/graph';
import type { Annotation, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import type { Reference } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { quote } from '../../../wiring/syntax/source-text';
import { isLifted } from '../../constructor/lifetimes';
import { containerDecorator } from '../../print/decorators';
import type { FileEditor } from '../../print/file-editor';
import type { Code } from '../../print/portable';
import { editedTextOf } from '../../print/trivia';
import type { Extraction } from './extraction';
import { type Objection, objection } from './objection';
import type { Service } from './service';

/** The marks that make the class a provider. `@Controller()` and `@Component()` make it something else. */
function providerMarks({ marks }: WiredClass): Annotation[] {
  return marks.filter(
    ({ name, container }) => name === container.spelling.marker || container.extraction?.providers?.includes(name),
  );
}

/** The class registers itself under another token, as with `@Service('orders')`. */
function hasOtherToken(model: Model, wired: WiredClass): boolean {
  return model
    .get(Graph)
    .buildersOf(wired)
    .some(({ isDeclared, token }) => isDeclared && token?.class !== wired.facts);
}

/** `TYPES.Orders` in `@provide(TYPES.Orders)`, which the new service must not share. */
function otherTokenIn(model: Model, wired: WiredClass, { written: { value } }: Annotation): Range | undefined {
  return value.kind === 'call' && hasOtherToken(model, wired) ? value.argRanges.at(0) : undefined;
}

/** What the new service's decorators will name too, such as `OPTIONS` in `@Injectable(OPTIONS)`. */
export function referencesInMarkers(model: Model, wired: WiredClass): Reference[] {
  return providerMarks(wired).flatMap((mark) => {
    const token = otherTokenIn(model, wired, mark);
    return referencesIn(wired.file, mark.written).filter(({ start }) => !token || !contains(token, start));
  });
}

export function markerObjection(model: Model, wired: WiredClass): Objection | undefined {
  const container = model.get(Graph).containerOf(wired)!;
  const { scope } = wired.marking;
  const marks = providerMarks(wired);
  const isPlain = scope === undefined || scope === container.registering.defaultScope;
  // `@Service({ id: 'orders', transient: true })` is not copied, and a bare `@Service()` has the default scope.
  const canRestate =
    marks.length > 0
      ? isPlain || !hasOtherToken(model, wired) || marks.every(({ name }) => name !== container.spelling.marker)
      : isPlain || scope === 'request';
  const inherited =
    !scope &&
    container.registering.inheritsScope &&
    model.hierarchy.ancestors(wired).some(({ marking }) => marking.scope);
  const [first] = wired.marks;
  return canRestate && !inherited && scope !== 'unknown'
    ? undefined
    : objection(
        undefined,
        `The scope that ${first ? quote(wired.file, first.written) : wired.name} has cannot be given to a new service.`,
        wired.file,
        wired.facts,
      );
}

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
