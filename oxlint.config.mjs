/** The libraries from the bottom up. Each may import its own layer and those below it. */
const layers = [
  ['common'],
  ['inventory', 'solver'],
  ['policies'],
  ['simulation', 'forecasting'],
  ['event-store'],
  ['sales', 'projections', 'optimisation', 'importers', 'access', 'channels'],
];
const libraries = layers.flat();
const pure = layers.slice(0, 4).flat();

function restrictImports(library, above) {
  const patterns = [
    { group: ['#apps/**', ...above.map((name) => `#libs/${name}/**`)], message: 'Imports point down the layers only.' },
    { regex: `^(\\.\\./)+(apps|libs|${libraries.join('|')})/`, message: 'Reach another library through #libs/.' },
  ];
  if (pure.includes(library)) {
    patterns.push({ group: ['pg', 'typeorm', 'bullmq', '@nestjs/*'], message: 'This layer has no infrastructure.' });
  }
  if (library !== 'solver') patterns.push({ group: ['highs'], message: 'HiGHS has one home: libs/solver.' });
  return { files: [`libs/${library}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default {
  plugins: ['typescript', 'unicorn', 'oxc', 'import', 'vitest'],
  options: { typeAware: true },
  categories: { correctness: 'error' },
  rules: {
    eqeqeq: ['error', 'smart'],
    'prefer-const': 'error',
    'import/no-cycle': 'error',
    'typescript/no-explicit-any': 'error',
    'typescript/no-floating-promises': 'error',
    'typescript/no-misused-promises': 'error',
    'typescript/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    'unicorn/no-new-array': 'off',
    'vitest/no-conditional-expect': 'off',
    'vitest/valid-expect': ['error', { maxArgs: 2 }],
  },
  overrides: [
    ...layers.flatMap((layer, level) =>
      layer.map((library) => restrictImports(library, layers.slice(level + 1).flat())),
    ),
    {
      files: ['test/support/**', 'test/compatibility/sample-store/**'],
      rules: { 'vitest/no-standalone-expect': 'off' },
    },
    {
      files: ['apps/console/**'],
      rules: {
        'no-restricted-imports': [
          'error',
          { patterns: [{ group: ['#libs/**', '#apps/**'], message: 'The console uses the public API only.' }] },
        ],
      },
    },
  ],
};
