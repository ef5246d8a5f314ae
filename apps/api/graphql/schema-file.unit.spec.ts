import { buildSchema, lexicographicSortSchema, printSchema } from 'graphql';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { readSchemaSource } from './graphql-options.js';

it('is written to schema.graphql, which `npm run schema` brings up to date', async () => {
  const schema = lexicographicSortSchema(buildSchema(readSchemaSource()));
  const heading = '# Written by `npm run schema` from apps/api/schema, where each operation also names its permission.';
  const style = { ...(await resolveConfig('schema.graphql')), parser: 'graphql' };
  await expect(await format(`${heading}\n\n${printSchema(schema)}`, style)).toMatchFileSnapshot(
    '../../../schema.graphql',
  );
});
