/** A folder may import only those before it. Imports of types count too. */
const LAYERS = [
  'wiring/util/',
  'wiring/source/',
  'wiring/syntax/',
  'wiring/config/',
  'wiring/link/',
  'wiring/containers/',
  'wiring/model/',
  'wiring/graph/',
  'wiring/analysis/',
  'codemods/verdicts/',
  'codemods/print/',
  'codemods/constructor/',
  'codemods/refactorings/',
  'codemods/design/',
  'codemods/repairs/',
  'codemods/[^/]+$',
  'rules/',
  'cli/',
  'codemods/transforms/',
];
const SOURCE = '^(wiring|codemods|rules|cli)/';
const anyOf = (layers) => layers.map((layer) => `^${layer}`);

export default {
  forbidden: [
    { name: 'no-circles', from: {}, to: { circular: true } },
    ...LAYERS.map((layer, index) => ({
      name: 'no-upward-imports',
      from: { path: `^${layer}` },
      to: { pathNot: anyOf(LAYERS.slice(0, index + 1)) },
    })),
    { name: 'unlisted-folder', from: { path: SOURCE, pathNot: anyOf(LAYERS) }, to: {} },
  ].map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    tsPreCompilationDeps: true,
    includeOnly: '^(wiring|codemods|rules|cli|tests|examples|bench|scripts)/',
    skipAnalysisNotInRules: true,
  },
};
