import { defineConfig } from 'vitest/config';

// The commands that tests start must not depend on the terminal that runs the tests.
const env = { COLUMNS: '', LC_ALL: 'C.UTF-8' };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { name: 'node', env, include: ['test/**/*.test.ts'], exclude: ['test/tools/**'], testTimeout: 120_000 } },
      { test: { name: 'tools', env, include: ['test/tools/*.test.ts'], testTimeout: 300_000, hookTimeout: 300_000 } },
    ],
  },
});
