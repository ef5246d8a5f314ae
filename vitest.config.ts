import { defineConfig } from 'vitest/config';

// A zone with daylight saving, far from UTC, shows up any date that is read as local time by accident.
process.env.TZ = 'America/St_Johns';

const suite = (name: string, include: string[], globalSetup: string[] = []) => ({
  extends: true as const,
  test: { name, include, globalSetup },
});
const postgres = ['test/support/postgres.ts'];

export default defineConfig({
  oxc: { target: 'node20' },
  ssr: { resolve: { conditions: ['source'] } },
  // The package has two builds, whose schemas do not mix. Node, and so every dependency, loads this one.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
    maxWorkers: 2,
    projects: [
      suite('unit', ['{apps,libs,test}/**/*.unit.spec.ts']),
      suite('system', ['{apps,libs,migrations,test}/**/*.{int,e2e}.spec.ts'], postgres),
      suite('reference', ['test/reference/**/*.ref.spec.ts'], postgres),
      suite('freeze', ['test/compatibility/freeze.ts'], postgres),
    ],
  },
});
