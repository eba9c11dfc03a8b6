// Where the project names a class, as a value or as a type.
import { classOf } from '../link/types';
import type { InjectionPoint, WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { type Range, contains } from '../source/text';
import type { Binding, FileFacts, Reference } from '../syntax/facts';
import { classAround } from '../syntax/ranges';
import { accessOn, treeOf } from '../syntax/tree';
import { cached } from '../util/collections';

/** One place that names a class. For `services.Orders`, the range is the whole of it. */
export interface Naming extends Range, Pick<Reference, 'inType'> {
  /** The declared name, whatever an import calls it. */
  name: string;
  target: Binding;
  file: FileFacts;
}

export class ClassReferences {
  private readonly named: (name: string) => Naming[];

  constructor(private readonly model: Model) {
    this.named = model.project.indexByName(model.project.memo.perObject((file: FileFacts) => this.read(file)));
  }

  /** For a class, or a constant that holds a provider or a list. */
  to(target: Binding): Naming[] {
    return this.named(target.name).filter((each) => each.target === target);
  }

  ofClass({ facts }: WiredClass): Naming[] {
    return this.to(facts.binding!);
  }

  valuesIn(file: FileFacts, wired: WiredClass): Naming[] {
    return this.ofClass(wired).filter((each) => each.file === file && !each.inType);
  }

  /** The injection points whose type or token a naming is, as in `@Inject(Orders) orders: Orders`. */
  pointsAt({ file, start }: Naming): InjectionPoint[] {
    const consumer = classAround(file, { start, end: start });
    const { parameters = [], members = [] } = consumer ? this.model.classOf(consumer) : {};
    return [...parameters, ...members].filter((point) => contains(point, start));
  }

  private read(file: FileFacts): Naming[] {
    const { symbols, project } = this.model;
    const originOf = cached((binding: Binding) => {
      const specifier = binding.imported?.from.specifier;
      return specifier === undefined || project.resolver.resolveOwn(file.path, specifier)
        ? symbols.ofBinding(binding)
        : undefined;
    });
    return file.references.flatMap((reference): Naming[] => {
      const { binding, member, inType } = reference;
      const origin = binding?.topLevel ? originOf(binding) : undefined;
      // `services.Orders`, after `import * as services`
      const isQualified = origin?.kind === 'module' && member !== undefined;
      const found = isQualified ? symbols.member(origin, member) : origin;
      if (found?.kind !== 'binding') return [];
      const mayHoldProviders = ['object', 'array'].includes(found.binding.init?.kind ?? '');
      if (!classOf(found) && !mayHoldProviders) return [];
      const { start, end } = (isQualified && accessOn(treeOf(file).at(reference))?.node) || reference;
      return [{ name: found.binding.name, target: found.binding, file, start, end, inType }];
    });
  }
}
