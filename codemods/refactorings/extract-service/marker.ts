// The decorators of the new service: they have the container build it as it builds the class.
import { Graph } from '../../../wiring/graph/graph';
import type { Annotation, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { applyEdits } from '../../../wiring/source/text';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { quote } from '../../../wiring/syntax/source-text';
import { containerDecorator } from '../../print/decorators';
import type { FileEditor } from '../../print/file-editor';
import { textOf } from '../../print/trivia';
import { isLifted } from '../../constructor/lifetimes';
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

export function markerObjection(model: Model, wired: WiredClass): Objection | undefined {
  const container = model.get(Graph).containerOf(wired)!;
  const { scope } = wired.marking;
  const marks = providerMarks(wired);
  const isPlain = scope === undefined || scope === container.registering.defaultScope;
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

export function markersOf(editor: FileEditor, { extraction, name }: Service): string[] {
  const { model, file } = editor;
  const { owner, container, needs } = extraction;
  const { marker, module } = container.spelling;
  const marks = providerMarks(owner);
  const isPerRequest =
    owner.marking.scope === 'request'
      ? marks.length === 0
      : !owner.marking.scope &&
        isLifted(model, container, model.get(Graph).dependenciesOf(owner)) &&
        !isLifted(model, container, needs);
  const perRequest = isPerRequest ? container.extraction!.perRequest : undefined;
  if (marks.length === 0 || perRequest) {
    const scope = perRequest
      ? [
          '{ scope: ',
          { kind: 'export' as const, file, specifier: module, name: perRequest[0], isValue: true },
          `.${perRequest[1]} }`,
        ]
      : [];
    return [editor.imports.spell(containerDecorator(container, file, marker, scope))];
  }
  return marks.map(({ written, name: mark }) => {
    const [token] = written.value.kind === 'call' && hasOtherToken(model, owner) ? written.value.argRanges : [];
    if (token && mark === marker) return editor.imports.spell(containerDecorator(container, file, marker));
    const replaced = token
      ? [token]
      : referencesIn(file, written).filter(({ binding }) => binding === owner.facts.binding);
    return applyEdits(
      textOf(file, written),
      replaced.map(({ start, end }) => ({ start: start - written.start, end: end - written.start, text: name })),
    );
  });
}
