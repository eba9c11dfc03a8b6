// `import type { Stock }` becomes `import { Stock }`, so that the compiler records the class.
import type { Draft } from '../print/draft';
import { spellIn } from '../print/foreign-names';
import type { TypeOnlyImport } from './problem';

export function importAsValue(draft: Draft, { binding }: TypeOnlyImport): string | undefined {
  const { file, name } = binding;
  const spelled = spellIn(draft, file, [{ kind: 'name', file, name, binding, isValue: true }]);
  return spelled === name ? `Import ${name} as a value` : undefined;
}
