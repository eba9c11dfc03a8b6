// Whether the class's decorators can be repeated, so that the container builds the new service as it builds the class.
import { Graph } from '../../../wiring/graph/graph';
import type { Annotation, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import type { Reference } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { quote } from '../../../wiring/syntax/source-text';
import { type Objection, objection } from './objection';

/** The marks that make the class a provider. `@Controller()` and `@Component()` make it something else. */
export function providerMarks({ marks }: WiredClass): Annotation[] {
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
export function otherTokenIn(model: Model, wired: WiredClass, { written: { value } }: Annotation): Range | undefined {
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
