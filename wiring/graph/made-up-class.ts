import type { ClassFacts } from '../syntax/facts';
import type { FileRange } from './sites';

/** An empty class at a place, for a module whose own class is not in the project. */
export function madeUpClass(name: string, { file, start, end }: FileRange): ClassFacts {
  const range = { start, end };
  return {
    ...range,
    file,
    name,
    nameRange: range,
    body: range,
    fn: undefined,
    isExpression: true,
    isAbstract: false,
    isAmbient: false,
    decorators: [],
    typeParameters: [],
    base: undefined,
    baseTypeArgs: [],
    implemented: [],
    members: [],
    ctor: undefined,
    binding: undefined,
  };
}
