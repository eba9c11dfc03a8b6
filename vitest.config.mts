import { defineConfig } from 'vitest/config';

/** These run programs on the real containers, which are installed first. */
const MIGRATING = [
  'tests/rules/generated.test.ts',
  'tests/rules/advice/*.test.ts',
  'tests/codemods/**/*.test.ts',
  'tests/wiring/{analysis,containers}/**/*.test.ts',
];

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // The default leaves one core idle, which is half of a small CI machine.
    maxWorkers: '100%',
    chaiConfig: { truncateThreshold: 0 },
    projects: [
      { extends: true, test: { name: 'unit', include: ['tests/**/*.test.ts'], exclude: MIGRATING } },
      {
        extends: true,
        test: {
          name: 'migrate',
          include: MIGRATING,
          globalSetup: 'tests/harness/containers.install.ts',
          // The compiler, the containers and their parsed declarations are loaded once a worker.
          isolate: false,
          execArgv: ['--max-semi-space-size=128'],
        },
      },
    ],
  },
});
