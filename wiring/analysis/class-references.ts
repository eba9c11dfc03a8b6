// Where the project names a class, as a value or as a type.
import { classOf } from '../link/types';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import type { Range } from '../source/text';
import type { Binding, FileFacts, Reference } from '../syntax/facts';
import { accessOn, treeOf } from '../syntax/tree';
import { cached } from '../util/collections';

/** For `services.Orders`, the range is the whole of it. */
export interface Naming extends Range, Pick<Reference, 'inType'> {
  /** That of the declaration. */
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

  valuesIn(file: FileFacts, { facts }: WiredClass): Naming[] {
    return this.to(facts.binding!).filter((each) => each.file === file && !each.inType);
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
      const isQualified = origin?.kind === 'module' && member !== undefined;
      const found = isQualified ? symbols.member(origin, member) : origin;
      if (
        found?.kind !== 'binding' ||
        !(classOf(found) ?? ['object', 'array'].includes(found.binding.init?.kind ?? ''))
      )
        return [];
      const { start, end } = (isQualified && accessOn(treeOf(file).at(reference))?.node) || reference;
      return [{ name: found.binding.name, target: found.binding, file, start, end, inType }];
    });
  }
}
