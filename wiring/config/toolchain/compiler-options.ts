// What the options of SWC, Babel and Deno say.
import type { Setup, Stated } from './compilers';
import { UNKNOWN, partsOf, valuesAt, wordsIn } from './config-data';

/** The flags that are written out. One that is computed, or differs from place to place, is undefined. */
function flags(data: unknown, names: Partial<Record<keyof Stated, string>>): Stated {
  const entries = Object.entries(names).flatMap(([answer, key]) => {
    const [first, ...others] = valuesAt(data, key);
    const isPlain = typeof first === 'boolean' && others.every((each) => each === first);
    return first === undefined ? [] : [[answer, isPlain ? first : undefined]];
  });
  return Object.fromEntries(entries);
}

/** SWC on its own reads no tsconfig. */
export const SWC_ALONE: Stated = { metadata: false, defineFields: true, keepsImports: false };

/** Later layers win. */
export function swc(defaults: Stated, ...layers: unknown[]): Setup {
  const stated = layers.map((data): Stated =>
    data === UNKNOWN
      ? { metadata: undefined, defineFields: undefined }
      : flags(data, {
          metadata: 'decoratorMetadata',
          defineFields: 'useDefineForClassFields',
          parameterDecorators: 'legacyDecorator',
          keepsImports: 'verbatimModuleSyntax',
        }),
  );
  const target = wordsIn(valuesAt(valuesAt(layers, 'jsc'), 'target')).at(-1);
  const lowered: Stated = target === 'es5' || target === 'es3' ? { emitsVars: true } : {};
  return { id: 'swc', stated: Object.assign(lowered, defaults, ...stated) };
}

export function deno(data: unknown): Setup {
  const names = { metadata: 'emitDecoratorMetadata', parameterDecorators: 'experimentalDecorators' };
  return { id: 'deno', stated: flags(data, names) };
}

/** The presets that read TypeScript. */
const TYPESCRIPT_PRESET = /typescript|react-app$|react-native.*preset|expo$|^next\/babel$|^@nx\/.*babel$/;
/** Those of Babel and of the app frameworks, which are known to leave parameters alone. */
const PLAIN_PRESET = /^@babel\/|react-app$|react-native.*preset|expo$|^next\/babel$/;

export function readsTypeScript(babelConfig: unknown): boolean {
  return wordsIn(babelConfig).some((word) => TYPESCRIPT_PRESET.test(word));
}

export function babel(data: unknown): Setup {
  if (data === undefined || data === UNKNOWN) return { id: 'babel' };
  const has = (plugin: string): boolean => wordsIn(data).some((word) => word.endsWith(plugin));
  const presets = valuesAt(data, 'presets').flatMap((list) => [list].flat().map((entry) => [entry].flat()[0]));
  const isWhole =
    presets.every((name) => typeof name === 'string' && PLAIN_PRESET.test(name)) &&
    valuesAt(data, 'extends').length === 0 &&
    !partsOf(valuesAt(data, 'plugins')).includes(UNKNOWN);
  const otherwise = isWhole ? false : undefined;
  const metadata = has('transform-typescript-metadata') || otherwise;
  const parameterDecorators = metadata || has('parameter-decorator') || otherwise;
  const keepsImports = valuesAt(data, 'onlyRemoveTypeImports').includes(true);
  return { id: 'babel', stated: { metadata, parameterDecorators, decoratesDefaults: false, keepsImports } };
}
