// What the standard library does with a value that holds a class.
import type { CallExpr } from '../../syntax/facts';
import { ADDING_METHODS } from '../../syntax/read-calls';
import { ANY, MAP_KEY, MAP_VALUE, type Path, RESULT, type Step, ends, gives, inItem, under, within } from './steps';

const words = (text: string): Set<string> => new Set(text.split(' '));

const ONLY_LOOKS = words(
  'String Boolean Symbol Error TypeError JSON.stringify Array.isArray Object.keys Object.is Object.hasOwn ' +
    'Object.getOwnPropertyNames Reflect.has Reflect.ownKeys',
);
const GIVES_SAME = words('Object.freeze Object.seal Object.create Object.defineProperty Promise.resolve Promise.all');
const SEARCHES = words('has get includes indexOf lastIndexOf delete clear join');
const VISITS = words('forEach map flatMap filter find findLast findIndex some every');
const GIVES_ITEM = words('get at pop shift find findLast');
const GIVES_ITEMS = words('values filter slice splice concat sort toSorted reverse toReversed');

/** A call that is given the value. `global` is the dotted name of what is called, such as `Object.values`. */
export function givenToGlobal(global: string, call: CallExpr, index: number, path: Path): Step[] | undefined {
  const { file, args, name } = call;
  const result = (inner: Path | undefined): Step[] => gives(file, call, inner);
  if (global === 'Object.defineProperty' && index > 0) return undefined;
  if (ONLY_LOOKS.has(global) || global.startsWith('console.')) return [];
  if (GIVES_SAME.has(global)) return result(path);
  // The class is what the metadata is about: `Reflect.defineMetadata(key, value, Job)`.
  if (global.startsWith('Reflect.') && /Metadata(Keys)?$/.test(name) && (name !== 'defineMetadata' || index !== 1))
    return [];
  switch (global) {
    case 'Reflect.construct':
      return ends(path.length === 0 && index === 0 ? 'indirect' : 'escapes', file, call);
    case 'Object.values':
      return result(under(ANY, within(path, ANY)));
    case 'Object.entries':
      return result(under(ANY, under('1', within(path, ANY))));
    case 'Object.assign':
      if (index === 0) return result(path);
      if (path.length === 0) return [];
      return [
        ...result(path),
        ...(args[0].kind === 'object' ? [] : [{ kind: 'store', file, holder: args[0], path } as const]),
      ];
    case 'Array.from':
    case 'Set':
    case 'WeakSet':
      return args.length === 1 ? result(under(ANY, inItem(path))) : undefined;
    case 'Map':
    case 'WeakMap': {
      const entry = inItem(path) ?? [];
      return [...result(under(MAP_KEY, within(entry, '0'))), ...result(under(MAP_VALUE, within(entry, '1')))];
    }
    default:
      return undefined;
  }
}

/** A method of an array, a set, a map or a promise that is given the value. */
export function givenToCollection(call: CallExpr, index: number, path: Path): Step[] | undefined {
  const { file, callee, name } = call;
  if (callee.kind !== 'member') return undefined;
  const result = (inner: Path | undefined): Step[] => gives(file, call, inner);
  if (SEARCHES.has(name)) return [];
  if (name === 'concat') return result(under(ANY, inItem(path) ?? path));
  if (ADDING_METHODS.has(name)) {
    const key = name !== 'set' ? ANY : index === 0 ? MAP_KEY : MAP_VALUE;
    return [{ kind: 'store', file, holder: callee.object, path: [key, ...path] }];
  }
  // A callback that returns the class: `names.map(() => Job)`.
  const returned = within(path, RESULT);
  if (returned && name === 'then') return result(returned);
  if (returned && name === 'map') return result(under(ANY, returned));
  if (returned && name === 'flatMap') return result(under(ANY, inItem(returned) ?? returned));
  return returned && VISITS.has(name) ? [] : undefined;
}

/** A method of the value itself. Gives where the class lies in its result, and in each parameter of its callback. */
export function calledOnCollection(
  name: string,
  path: Path,
): { result?: Path; parameters: (Path | undefined)[] } | undefined {
  const [first, ...rest] = path;
  if (name === 'then') return { parameters: [path] };
  if (name === 'catch' || name === 'finally') return { result: path, parameters: [] };
  const item = first === MAP_KEY ? undefined : first === MAP_VALUE ? rest : inItem(path);
  const key = first === MAP_KEY ? rest : undefined;
  if (name === 'keys') return { result: under(ANY, key ?? item), parameters: [] };
  if (name === 'entries') return { result: under(ANY, key ? ['0', ...key] : under('1', item)), parameters: [] };
  if (![SEARCHES, ADDING_METHODS, VISITS, GIVES_ITEM, GIVES_ITEMS].some((names) => names.has(name))) return undefined;
  const result = GIVES_ITEM.has(name) ? item : GIVES_ITEMS.has(name) ? under(ANY, item) : undefined;
  if (name === 'sort' || name === 'toSorted') return { result, parameters: [item, item] };
  return {
    result: ['add', 'set', 'fill'].includes(name) ? path : result,
    parameters: VISITS.has(name) ? [item, key, path] : [],
  };
}
