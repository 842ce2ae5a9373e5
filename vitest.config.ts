import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['test/tools/**'], testTimeout: 120_000 } },
      { test: { name: 'tools', include: ['test/tools/*.test.ts'], testTimeout: 300_000, hookTimeout: 300_000 } },
    ],
  },
});
