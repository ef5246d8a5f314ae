import { expect } from 'vitest';
import { DAY, HOUR } from '#libs/common/clock';
import { setClock } from '../../support/clock.js';
import { runImport, upload } from '../../support/imports.js';
import { sampleFeed } from '../../support/sample-feed.js';
import { textFile } from '../../support/sample-files.js';
import { date, type Sample, START } from './sample.js';

/** History, a learned forecast, networks, a scenario and a schedule. It moves the clock on by a day. */
export async function addPlanning(sample: Sample) {
  await addLine(sample);
  await addNetworks(sample);
  await addSchedule(sample);
}

async function addLine(sample: Sample) {
  const { api } = sample;
  const run = (code: string, leaves: number) => api.createDeparture({ code, line: 'Coast', stops: ['A', 'B'], leaves });
  const past = await run('Past', START + 2 * HOUR);
  for (const size of [2, 2, 1]) await api.book(past, 'A', 'B', size);
  await api.run(`{ offers(input: { departureId: "${past}", from: "A", to: "B" }) { shopperId } }`);
  const next = await run('Next', START + 7 * DAY + 2 * HOUR);
  const hold = await sample.booked('book', { journeys: [{ departureId: next, from: 'A', to: 'B' }], holdMinutes: 30 });

  setClock(START + DAY);
  const payment = { bookingId: hold.id, paymentReference: 'late-payment' };
  expect(await sample.once('confirmHold', payment, '... on HoldExpiredError { refund { amount } }')).toEqual({
    refund: { amount: '10.00' },
  });
  const learning = { networkId: next, adjustments: [{ factor: 1.5, reason: 'Regatta' }] };
  await api.result((await api.mutate('learnForecast', learning, 'id')).id, '__typename');
  await api.optimise(next, { name: 'auto' });
  const scenario = { name: 'One more seat', networkId: past, capacity: [{ section: '1', places: 5 }], runs: 1 };
  const whatIf = { ...scenario, policies: [{ name: 'first-come' }] };
  await api.result((await api.mutate('startWhatIf', whatIf, 'id')).id, '__typename');

  sample.jobLater('learning from a stored record', 'learnForecast', learning, '__typename');
  const learned = `{ network(id: "${next}") { forecast { madeAt entries { requests } } } }`;
  sample.jobs.push({ about: 'what was learned', query: learned });
  const result = '... on WhatIfResult { requests actual { revenue { amount } } hindsight { amount } }';
  sample.jobLater('a replay of the log', 'startWhatIf', whatIf, result);
}

async function addNetworks(sample: Sample) {
  const { api } = sample;
  const first = await api.createDeparture({ code: 'Feeder', stops: ['P', 'Q'] });
  const second = await api.createDeparture({
    code: 'Trunk',
    stops: ['Q', 'R'],
    leaves: Date.now() + 30 * DAY + 2 * HOUR,
  });
  const inventoryIds = [first, second];
  const trial = await api.mutate('createNetwork', { name: 'Trial', inventoryIds }, 'id');
  await api.run(`mutation { dissolveNetwork(networkId: "${trial.id}") }`);
  const { id } = await sample.once('createNetwork', { name: 'Junction', inventoryIds }, 'id name');
  const onward = [{ inventoryId: second, from: 'Q', to: 'R' }];
  await api.optimise(id, { name: 'dlp', options: { solves: 3 } }, [
    { inventoryId: first, from: 'P', to: 'Q', onward, requests: 9, range: { low: 6, high: 12 }, curve: [1, 2] },
    { inventoryId: first, from: 'P', to: 'Q', requests: 5, partySizes: [3, 1], cancellationRate: 0.1 },
  ]);
  const journeys = [
    { departureId: first, from: 'P', to: 'Q' },
    { departureId: second, from: 'Q', to: 'R' },
  ];
  await sample.booked('book', { journeys });
  sample.later('a connection', 'book', { journeys });
  sample.later('a local trip on the feeder', 'book', { journeys: journeys.slice(0, 1) });
}

async function addSchedule(sample: Sample) {
  const { api } = sample;
  const calendar = `service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
week,1,1,1,1,1,1,1,${date(2).replaceAll('-', '')},${date(9).replaceAll('-', '')}`;
  const feed = await upload(api, sampleFeed({ 'calendar.txt': calendar }));
  const coaches = [{ code: '1', seats: 4 }];
  await runImport(api, 'importGtfs', { feed, name: 'Coast Rail', routes: ['day'], daysAhead: 1, coaches });
  const fares = { file: await upload(api, textFile('from,to,price\nAlder,Cedar,44')) };
  const report = '... on ImportReport { dryRun warnings }';
  sample.jobLater('a stored upload, on a stored schedule', 'importFares', { schedule: 'Coast Rail', fares }, report);
}
