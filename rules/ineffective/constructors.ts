// Constructors that the container calls wrongly, or not at all. The cause is found by trying each repair.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import type { ClassShape } from '../../wiring/containers/shapes';
import { Graph } from '../../wiring/graph/graph';
import type { Model } from '../../wiring/model/model';
import type { Range, TextEdit } from '../../wiring/source/text';
import { at } from '../rule';
import { spellDecorator } from '../shared/consumers';
import { Services } from '../shared/services';
import { addClassDecorator, containerName, insertAt } from '../shared/source';
import { quote } from '../../wiring/syntax/source-text';
import { type Mismatch, isWanted, mismatches, recordedClass } from './arguments';
import { Built } from './built';
import { notInherited } from './inheritance';
import { type Fault, suggest } from './messages';

export function constructorFaults(model: Model, wired: WiredClass): Fault[] {
  if (wired.facts.isAbstract || (!wired.parameters?.length && !wired.facts.base)) return [];
  const built = model.get(Built);
  const container = built.containerOf(wired);
  if (!container || !model.hierarchy.isFullyKnown(wired)) return [];
  const chain = model.hierarchy.lineage(wired);
  const declarer = chain.find(({ parameters }) => parameters);
  if (!declarer || declarer.parameters!.some(({ parameter }) => parameter!.isRest)) return [];
  const shape = model.hierarchy.shapeOf(wired);
  // It may be built by `tsc` and also run by a compiler that records no types.
  const isUntyped = wired.metadata === undefined && declarer === wired && built.lackOfTypes(wired);
  const call = new ConstructorCall(
    model,
    container,
    chain,
    declarer,
    isUntyped ? { ...shape, metadata: false } : shape,
  );
  if (call.isSound(call.shape)) return [];
  return built.byContainer(wired, container) && !built.anyDecoratedByHand(chain) ? call.faults() : [];
}

const MARKED = ({ marking }: ClassShape): Partial<ClassShape> => ({
  decorated: true,
  marking: { ...marking, managed: true },
});

class ConstructorCall {
  private readonly wired: WiredClass;

  constructor(
    private readonly model: Model,
    private readonly container: Container,
    /** The class, then its ancestors. */
    private readonly chain: WiredClass[],
    /** The class whose constructor runs. */
    private readonly declarer: WiredClass,
    readonly shape: ClassShape,
  ) {
    [this.wired] = chain;
  }

  isSound(shape: ClassShape): boolean {
    const args = this.container.argumentsFor(shape);
    return args !== undefined && mismatches(this.model, this.declarer, args).length === 0;
  }

  faults(): Fault[] {
    const { model, container, chain, declarer, wired } = this;
    const args = container.argumentsFor(this.shape);
    const wrong: Mismatch[] = args
      ? mismatches(model, declarer, args)
      : declarer.parameters!.filter(isWanted).map((point) => ({ point }));
    if (container.forms.parameter !== 'works') {
      const bare = wrong.filter(
        ({ point }) => !point.injected && point.otherDecorators.length === 0 && point.owner === wired,
      );
      return bare.map(({ point }) => ({
        ...at(point.nameRange),
        messageId: 'noParameters',
        data: this.dataFor(point),
      }));
    }
    const depth = chain.indexOf(declarer);
    // A decorator that we cannot read may mark the class, or ask for the base's injections.
    const isOpaque = chain.slice(0, depth + 1).some((each) => each.hasForeignDecorator);
    const unmarked = [...new Set([0, depth])].find(
      (each) => !chain[each].marking.managed && this.isSound(reshaped(this.shape, each, MARKED)),
    );
    // Tests may be compiled at run time, which forgives an unmarked base.
    if (unmarked && model.isTest(wired.file)) return [];
    if (unmarked !== undefined)
      return isOpaque || wrong.length === 0 || this.isCalledByHand(wrong[0].point)
        ? []
        : [this.missingMarker(chain[unmarked], wrong[0].point)];
    // A fault in the base's own constructor is reported there.
    if (depth > 0 && !declarer.isLibrary && constructorFaults(model, declarer).length > 0) return [];

    const shifted = wrong.find(({ point, from }) => point.request.unmanaged && from?.owner === declarer);
    if (shifted)
      return [{ ...at(this.placeOf(shifted.point)), messageId: 'shifted', data: this.dataFor(shifted.point) }];
    const leaks = wrong.filter(({ from }) => from && from.owner !== declarer);
    if (leaks.length > 0) return leaks.slice(0, depth > 0 ? 1 : undefined).map((leak) => this.leaked(leak));
    if (isOpaque) return [];
    if (!args && container.baseCheckOption && container.argumentsFor({ ...this.shape, parent: undefined }))
      return this.fewerThanBase();
    if (wrong.length === 0) return [];

    const [{ point }] = wrong;
    if (depth > 0 && container.spelling.inherit) return notInherited(model, container, chain, depth, point);
    if (!this.shape.metadata && this.isSound(withMetadata(this.shape))) return this.missingMetadata(point);
    if (depth > 0)
      return point.injected || recordedClass(model, point)
        ? [{ ...at(wired.facts.nameRange), messageId: 'lostParameter', data: this.dataFor(point) }]
        : [];
    return declarer
      .parameters!.filter((each) => this.lacksToken(each, args === undefined, wrong))
      .map((each) => this.missingToken(each));
  }

  /** The parameter names no dependency, and `new` or `super()` supplies it: the registration is unused, and no marker would help. */
  private isCalledByHand(point: InjectionPoint): boolean {
    const { model, wired } = this;
    if (point.injected || recordedClass(model, point)) return false;
    return (
      model.get(Services).isMadeByHand(wired) ||
      model.hierarchy.childrenOf(wired).some((child) => child.parameters && !model.isTest(child.file))
    );
  }

  private lacksToken(point: InjectionPoint, isRefused: boolean, wrong: Mismatch[]): boolean {
    const isWrong = isRefused ? !point.parameter!.initializer : wrong.some((each) => each.point === point);
    return isWrong && !point.injected && point.otherDecorators.length === 0;
  }

  private missingMarker(marked: WiredClass, point: InjectionPoint): Fault {
    const { model, container, wired } = this;
    const { marker } = container.spelling;
    const data = {
      ...this.dataFor(point),
      marker,
      marked: marked === wired ? 'the class' : `its base class ${marked.name}`,
    };
    // A token on the base would also reach the same position in each other subclass.
    const erased = marked === wired ? undefined : this.declarer.parameters!.find((each) => this.erasureOf(each));
    if (erased)
      return { ...at(wired.facts.nameRange), messageId: 'needsConstructor', data: { ...data, erased: erased.name } };
    const more = this.declarer.parameters!.flatMap((each) => this.stepBesideMarker(each) ?? []).join(', and ');
    if (more) return { ...at(wired.facts.nameRange), messageId: 'markerAndMore', data: { ...data, more } };
    return {
      ...at(wired.facts.nameRange),
      messageId: 'missingMarker',
      data,
      problem: { kind: 'unmarked', container, marked },
      suggestions: suggest(
        'add',
        `@${marker}()`,
        marked.file === wired.file ? addClassDecorator(model, marked, container, marker) : undefined,
      ),
    };
  }

  /** With the marker, the container asks for each bare parameter by its type, and throws where that gives nothing. */
  private stepBesideMarker(point: InjectionPoint): string | undefined {
    const { model, container, wired } = this;
    const erasure = this.erasureOf(point);
    if (erasure === 'type-only import') return `import the type of \`${point.name}\` as a value`;
    if (erasure) return `name a token for \`${point.name}\` with \`@${container.spelling.inject}(...)\``;
    const token = isBare(point) && container.registering.modules && recordedClass(model, point);
    return token && model.get(Graph).resolve(wired, token).status === 'missing' ? `provide ${token.label}` : undefined;
  }

  /** What a bare parameter's type is, where the container can do nothing with it. */
  private erasureOf(point: InjectionPoint): string | undefined {
    const { model, container } = this;
    const { readsNullable, whenErased } = container.registering;
    const { strictNullChecks } = model.project.config.tsconfigs.forFile(point.owner.file.path);
    const type = model.types.runtimeType(point.type, strictNullChecks && !readsNullable);
    if (type.kind !== 'erased' || !isBare(point)) return undefined;
    return !isWanted(point) && whenErased?.(type.what) ? undefined : type.what;
  }

  private missingMetadata(point: InjectionPoint): Fault[] {
    const untyped = this.model.get(Built).lackOfTypes(this.wired);
    if (!untyped) return [];
    const { container, shape } = this;
    const parameters = shape.parameters?.map((each) => ({ ...each, injected: true, decorated: true }));
    const tokensHelp =
      parameters && container.argumentsFor({ ...shape, parameters })?.every((each) => typeof each === 'object');
    const data = { ...this.dataFor(point), ...untyped, inject: container.spelling.inject };
    return [{ ...at(this.placeOf(point)), messageId: tokensHelp ? 'missingTypes' : 'missingMetadata', data }];
  }

  private missingToken(point: InjectionPoint): Fault {
    const { code, edits } = this.explicitToken(point);
    // A string key is a guess at how the class was bound.
    const suggestions = suggest('add', code, /['"]/.test(code) ? undefined : edits);
    return {
      ...at(point.nameRange),
      messageId: 'missingToken',
      data: { ...this.dataFor(point), inject: this.container.spelling.inject },
      suggestions,
    };
  }

  private leaked({ point, from, byType }: Mismatch): Fault {
    const { owner, type } = from!;
    const data = {
      ...this.dataFor(point),
      base: owner.name,
      leaked: (byType ? undefined : spellDecorator(from!)) ?? (type ? quote(owner.file, type) : from!.name),
    };
    const place = at(this.placeOf(point));
    if (!this.ownTokenWins(point))
      return {
        ...place,
        messageId: 'leaked',
        data: {
          ...data,
          repair: `Keep the parameters of ${owner.name} at their positions, and add others after them.`,
        },
      };
    const { code, edits } = this.explicitToken(point);
    return {
      ...place,
      messageId: 'leaked',
      data: { ...data, repair: 'Give this parameter a token of its own.' },
      suggestions: suggest('add', code, edits),
    };
  }

  private ownTokenWins(point: InjectionPoint): boolean {
    if (point.owner !== this.wired || point.injected) return false;
    const index = this.wired.parameters!.indexOf(point);
    const own = { ...this.shape.parameters![index], injected: true, decorated: true };
    const argument = this.container.argumentsFor({
      ...this.shape,
      parameters: this.shape.parameters!.with(index, own),
    })?.[index];
    return typeof argument === 'object' && argument.from === own;
  }

  private explicitToken(point: InjectionPoint): { code: string; edits: TextEdit[] | undefined } {
    const { model, container } = this;
    const { inject, classArgument } = container.spelling;
    const { file } = point.owner;
    const spelled = containerName(model, file, container, inject);
    const className =
      point.type?.kind === 'reference' && recordedClass(model, point) ? quote(file, point.type.name) : undefined;
    const code = `@${spelled?.code ?? inject}(${classArgument(className ?? '')})`;
    return { code, edits: spelled && className ? [...spelled.edits, insertAt(point.start, `${code} `)] : undefined };
  }

  private fewerThanBase(): Fault[] {
    const { model, container, chain, wired } = this;
    const base = chain.slice(1).find(({ parameters }) => parameters?.length);
    if (!base || model.get(Built).isMentioned(container.baseCheckOption!)) return [];
    return [
      {
        ...at(wired.facts.nameRange),
        messageId: 'fewerThanBase',
        data: { container: container.label, owner: wired.name, base: base.name },
      },
    ];
  }

  private placeOf(point: InjectionPoint): Range {
    return point.owner === this.wired ? point.nameRange : this.wired.facts.nameRange;
  }

  private dataFor(point: InjectionPoint): Fault['data'] {
    const name = point.name || quote(point.owner.file, point.nameRange);
    return { container: this.container.label, owner: this.wired.name, base: point.owner.name, name };
  }
}

function isBare({ injected, otherDecorators, request }: InjectionPoint): boolean {
  return !injected && otherDecorators.length === 0 && !request.optional;
}

/** The shape, with the class `depth` levels up changed. */
function reshaped(shape: ClassShape, depth: number, change: (shape: ClassShape) => Partial<ClassShape>): ClassShape {
  return depth === 0 || !shape.parent
    ? { ...shape, ...change(shape) }
    : { ...shape, parent: reshaped(shape.parent, depth - 1, change) };
}

function withMetadata(shape: ClassShape): ClassShape {
  return { ...shape, metadata: true, parent: shape.parent && withMetadata(shape.parent) };
}
