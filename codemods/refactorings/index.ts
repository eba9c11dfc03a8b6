import { addReadonly } from './add-readonly';
import { constructorInjection } from './constructor-injection';
import { extractService } from './extract-service';
import { pushDownDependency } from './push-down-dependency';
import { removeUnusedDependency } from './remove-unused-dependency';

/** Every refactoring, in the order in which they run. */
export const REFACTORINGS = [
  extractService,
  removeUnusedDependency,
  pushDownDependency,
  constructorInjection,
  addReadonly,
];

type NamesOf<Each> = Each extends { transforms: infer Transforms } ? keyof Transforms : never;
export type TransformName = NamesOf<(typeof REFACTORINGS)[number]>;

function transformsThatAre(wanted: 'default' | 'optional'): TransformName[] {
  return REFACTORINGS.flatMap(({ transforms }) => Object.entries(transforms))
    .filter(([, use]) => use === wanted)
    .map(([name]) => name as TransformName);
}

export const DEFAULT_TRANSFORMS = transformsThatAre('default');
export const TRANSFORMS = [...DEFAULT_TRANSFORMS, ...transformsThatAre('optional')];
