import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['tests/cli/report/*.browser.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
