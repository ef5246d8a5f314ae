import { readFileSync } from 'node:fs';
import { buildClientSchema, buildSchema, findBreakingChanges, getIntrospectionQuery } from 'graphql';
import { expect, it } from 'vitest';
import { DAY } from '#libs/common/clock';
import { referenceJson, referencePath } from '../support/reference-data.js';
import { startBerth } from '../support/server.js';

const { api } = await startBerth();

it('serves a schema that the channel contract is a subset of', async () => {
  const contract = buildSchema(readFileSync(referencePath('../contract.graphql'), 'utf8'));
  const served = buildClientSchema({ __schema: await api.run(getIntrospectionQuery()) });
  expect(findBreakingChanges(contract, served)).toEqual([]);
});

it('sells the Shinkansen stream with coaches deferred, audits it, and finds its hindsight optimum', async () => {
  const { stations, coaches, itineraries } = referenceJson('004/shinkansen.json').published;
  const fares = itineraries.map(([from, to, price]) => ({ from: stations[from], to: stations[to], price: `${price}` }));
  const id = await api.createDeparture({
    stops: stations,
    seats: coaches,
    fares,
    currency: 'JPY',
    assignment: 'DEFERRED',
  });
  const book = 'mutation ($input: BookInput!) { book(input: $input) { __typename } }';
  const answers = [];
  for (const [index, [itinerary, partySize]] of referenceJson('004/shinkansen-stream.json').requests.entries()) {
    const { from, to } = fares[itinerary];
    const input = { idempotencyKey: `${index}`, journeys: [{ departureId: id, from, to, partySize }] };
    answers.push((await api.run(book, { input })).__typename);
  }
  expect(new Set(answers)).toEqual(new Set(['Booking', 'SoldOutError']));
  expect(answers.filter((answer) => answer === 'Booking')).toHaveLength(1025);
  expect((await api.departure(id, 'revenue { amount }')).revenue.amount).toBe('21490030');

  const audit = await api.run('mutation ($id: ID!) { auditFairness(departureId: $id) { id } }', { id });
  expect(await api.result(audit.id, '... on FairnessAudit { fair refusals }')).toEqual({
    fair: true,
    refusals: 2709 - 1025,
  });
  const whatIf = await api.mutate('startWhatIf', { networkId: id, policies: [{ name: 'first-come' }] }, 'id');
  expect(
    await api.result(whatIf.id, '... on WhatIfResult { hindsight { amount } policies { revenue { amount } } }'),
  ).toEqual({
    hindsight: { amount: '22166850' },
    policies: [{ revenue: { amount: '21490030' } }],
  });
}, 400_000);

it('queues the IRT re-solves of a horizon of 500 at the reference times', async () => {
  const { timeToGo } = referenceJson('000/schedule.json').cases.find(({ T }) => T === 500);
  const leaves = Date.now() + 500 * DAY;
  const id = await api.createDeparture({ stops: ['A', 'B'], seats: [500], leaves });
  const { replanAt } = await api.optimise(id, { name: 'irt' }, [{ from: 'A', to: 'B', requests: 500 }]);
  expect(replanAt.map((at) => (leaves - Date.parse(at)) / DAY)).toEqual(
    timeToGo.slice(1).map((days) => expect.closeTo(days, 3)),
  );
});
