import { randomUUID } from 'node:crypto';
import { expect, it, vi } from 'vitest';
import { CompiledOperations, USES_BEFORE_COMPILING } from '#apps/api/graphql/compiled-operations';
import { Client, SALE } from './support/client.js';
import { startBerth } from './support/server.js';

const { api, url } = await startBerth({ worker: false });
const run = vi.spyOn(CompiledOperations.prototype, 'run');
const wasCompiled = () => run.mock.settledResults.at(-1).value !== undefined;
const BOOK = `mutation ($input: BookInput!) { book(input: $input) { ${SALE} } }`;

const departureId = await api.createDeparture({ seats: [1] });
const order = (journey = {}, more = {}) => ({
  input: { idempotencyKey: randomUUID(), journeys: [{ departureId, from: 'A', to: 'B', ...journey }], ...more },
});
const sold = order();
for (let use = 0; use < USES_BEFORE_COMPILING; use++) await api.run(BOOK, sold);

it.each([
  ['a sale', sold, true],
  ['a refusal', order(), true],
  ['a stop that does not exist', order({ to: 'Z' }), true],
  ['a key that is used again', { input: { ...sold.input, holdMinutes: 5 } }, true],
  ['one journey in place of a list', order({}, { journeys: sold.input.journeys[0] }), true],
  ['nulls', order({ class: null, partySize: null }, { stays: null }), true],
  ['a variable of the wrong type', order({ partySize: 'two' }), false],
  ['a fraction for a whole number', order({ partySize: 1.5 }), false],
  ['a number for text', order({ to: 2 }), false],
  ['a field that does not exist', order({ seat: '1' }), false],
  ['no variables', {}, false],
])('answers %s as the interpreter does', async (_, variables, compiled) => {
  const interpreted = await api.send(`${BOOK} # ${randomUUID()}`, variables);
  expect(wasCompiled()).toBe(false);
  expect(await api.send(BOOK, variables)).toEqual(interpreted);
  expect(wasCompiled()).toBe(compiled);
});

it('still asks who is calling, and what they may do', async () => {
  expect((await new Client(url, 'stranger').send(BOOK, order())).status).toBe(401);
  await expect((await api.as('READ_ONLY')).run(BOOK, order())).rejects.toMatchObject({ code: 'FORBIDDEN' });
  expect(wasCompiled()).toBe(true);
});

it('runs the operation that is named, however often another was', async () => {
  const query = 'query One { one: __typename } query Two { two: __typename }';
  const ask = async (operationName) => {
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${api.key}` };
    return (
      await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query, operationName }) })
    ).json();
  };
  for (let use = 0; use <= USES_BEFORE_COMPILING; use++) await ask('One');
  expect(await ask('Two')).toEqual({ data: { two: 'Query' } });
});
