import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    chaiConfig: { truncateThreshold: 0 },
    projects: [
      { extends: true, test: { name: 'unit', include: ['tests/**/*.test.ts'], exclude: ['tests/migrate/**'] } },
      {
        extends: true,
        test: {
          name: 'migrate',
          include: ['tests/migrate/**/*.test.ts'],
          globalSetup: 'tests/migrate/harness/containers.install.ts',
          // The compiler, the containers and their parsed declarations are loaded once a worker.
          isolate: false,
          execArgv: ['--max-semi-space-size=128'],
        },
      },
    ],
  },
});
