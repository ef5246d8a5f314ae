import type { CodegenConfig } from '@graphql-codegen/cli';

export default {
  schema: 'apps/api/schema/*.graphql',
  documents: ['apps/console/*/*.{ts,tsx}', '!apps/console/generated/*'],
  generates: {
    'apps/console/generated/': {
      preset: 'client',
      presetConfig: { fragmentMasking: false },
      config: {
        documentMode: 'string',
        useTypeImports: true,
        strictScalars: true,
        scalars: { ID: 'string', DateTime: 'string', Date: 'string', Decimal: 'string', JSON: 'unknown' },
      },
    },
  },
} satisfies CodegenConfig;
