// What each compiler does with decorators, fields and imports. Nothing else asks which compiler it is.
import type { CompilerSettings } from '../tsconfig';

/** Each answer is undefined where the configuration does not tell. */
export interface Emit {
  /** It records the declared types of what is decorated. */
  metadata: boolean | undefined;
  /** A field with no initializer is set to `undefined`, and initializers run ahead of parameter properties. */
  defineFields: boolean | undefined;
  /** A constructor parameter's decorators are applied. */
  parameterDecorators: boolean | undefined;
  /** So are those of a parameter with a default: `@inject('n') n = 1`. */
  decoratesDefaults: boolean | undefined;
  /** Unused imports are emitted too. */
  keepsImports: boolean | undefined;
  /** It cannot tell an interface from a class, so a plain import that types something decorated is loaded. */
  loadsRecordedTypes: boolean | undefined;
  /** Classes and constants become `var`s, which are undefined where they would have thrown. */
  emitsVars?: boolean;
}

/** What a compiler's own configuration says, where that counts ahead of the tsconfig. */
export type Stated = Partial<Emit>;

export interface CompilerDescription {
  label: string;
  /** Where it does not follow the tsconfig. One that records types loads them too, unless it says otherwise here. */
  differs: (tsconfig: CompilerSettings) => Stated;
  /** How to get recorded types, decorated parameters and assigned fields. No full stop ends them. */
  remedies: Record<'metadata' | 'parameterDecorators' | 'defineFields', string>;
}

const BY_TSCONFIG: CompilerDescription['remedies'] = {
  metadata: 'Turn on emitDecoratorMetadata in tsconfig.json',
  parameterDecorators: 'Turn on experimentalDecorators in tsconfig.json',
  defineFields: 'Set useDefineForClassFields to false in tsconfig.json',
};

export const COMPILERS = {
  tsc: { label: 'tsc', differs: () => ({ loadsRecordedTypes: false }), remedies: BY_TSCONFIG },
  esbuild: {
    label: 'esbuild',
    // With no target, tsx defines fields and Vite does not.
    differs: ({ statesFields }) => ({ metadata: false, ...(!statesFields && { defineFields: undefined }) }),
    remedies: { ...BY_TSCONFIG, metadata: 'Compile with tsc or SWC there (unplugin-swc in Vite and Vitest)' },
  },
  swc: {
    label: 'SWC',
    differs: () => ({}),
    remedies: {
      ...BY_TSCONFIG,
      metadata: "Turn on jsc.transform.decoratorMetadata in SWC's options",
      parameterDecorators: "Turn on jsc.transform.legacyDecorator in SWC's options",
      defineFields: "Set jsc.transform.useDefineForClassFields to false in SWC's options",
    },
  },
  babel: {
    label: 'Babel',
    differs: () => ({ metadata: undefined, defineFields: undefined, parameterDecorators: undefined }),
    remedies: {
      ...BY_TSCONFIG,
      metadata: "Add babel-plugin-transform-typescript-metadata to Babel's plugins",
      parameterDecorators: "Add babel-plugin-transform-typescript-metadata to Babel's plugins",
      defineFields: 'Write `declare` before a field that only states a type',
    },
  },
  oxc: { label: 'oxc', differs: () => ({}), remedies: BY_TSCONFIG },
  bun: {
    label: 'Bun',
    // Whether it follows useDefineForClassFields depends on its version.
    differs: () => ({ defineFields: undefined }),
    remedies: { ...BY_TSCONFIG, defineFields: 'Write `declare` before a field that only states a type' },
  },
  deno: {
    label: 'Deno',
    differs: () => ({ defineFields: true }),
    remedies: {
      ...BY_TSCONFIG,
      metadata: 'Turn on emitDecoratorMetadata in deno.json',
      parameterDecorators: 'Turn on experimentalDecorators in deno.json',
      defineFields: 'Write `declare` before a field that only states a type',
    },
  },
} satisfies Record<string, CompilerDescription>;

export type CompilerId = keyof typeof COMPILERS;

/** A compiler as a tool sets it up. */
export interface Setup {
  id: CompilerId;
  stated?: Stated;
}

/** A compiler that a package uses. */
export interface Use extends Setup {
  /** `build` makes or runs the program. `script` runs a side task, and translates only what its entries load. */
  role: 'build' | 'tests' | 'script';
  /** Completes "going by ...". Undefined for `tsc` where nothing names a compiler. */
  evidence: string | undefined;
  /** The files that the command starts from, where it names any. */
  entries?: string[];
}

/** The compiler of a build that names none. */
export const ASSUMED: Use = { id: 'tsc', role: 'build', evidence: undefined };

/** A compiler as it translates one file. */
export interface Compiler extends Use, Emit, Pick<CompilerDescription, 'label' | 'remedies'> {}

export function compilerFor(use: Use, tsconfig: CompilerSettings): Compiler {
  const { label, remedies, differs }: CompilerDescription = COMPILERS[use.id];
  const { metadata, defineFields, parameterDecorators, keepsImports } = tsconfig;
  const emit = { metadata, defineFields, parameterDecorators, keepsImports, ...differs(tsconfig), ...use.stated };
  return { ...use, label, remedies, decoratesDefaults: true, loadsRecordedTypes: emit.metadata, ...emit };
}

/** As in `esbuild (for the tests, going by vitest.config.ts)`. */
export function describeCompiler({ id, role, evidence }: Use): string {
  const { label } = COMPILERS[id];
  const purpose = { build: '', tests: 'for the tests, ', script: 'for a script, ' }[role];
  return evidence ? `${label} (${purpose}going by ${evidence})` : label;
}
