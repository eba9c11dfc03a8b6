import { expect, test } from 'vitest';
import { diMigrate, project } from './helpers';

test.each(['text', 'json', 'markdown'])('the %s report says which compilers were assumed', (format) => {
  const root = project({ 'vitest.config.mjs': 'export default {};' });
  const { stdout } = diMigrate(root, '--dry-run', '--format', format);
  expect(stdout.replaceAll('\\', '')).toContain('tsc; esbuild (for the tests, going by vitest.config.mjs)');
});
