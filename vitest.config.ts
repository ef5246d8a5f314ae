import { defineConfig } from 'vitest/config';

// A zone with daylight saving, far from UTC, shows up any date that is read as local time by accident.
process.env.TZ = 'America/St_Johns';

const suite = (name: string, include: string[]) => ({ extends: true as const, test: { name, include } });

export default defineConfig({
  oxc: { target: 'node20' },
  ssr: { resolve: { conditions: ['source'] } },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      suite('unit', ['{apps,libs,test}/**/*.unit.spec.ts']),
      suite('system', ['{apps,libs,migrations,test}/**/*.{int,e2e}.spec.ts']),
      suite('reference', ['test/reference/**/*.ref.spec.ts']),
    ],
  },
});
