import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['tests/install/*.install.ts'], testTimeout: 300_000, hookTimeout: 900_000 },
});
