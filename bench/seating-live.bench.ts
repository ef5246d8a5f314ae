import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Scene, SIMULATED, Stage } from '#apps/cli/demo/stage';
import { Runtime } from '#apps/runtime/runtime';
import { readSettings } from '#apps/runtime/settings';
import { DAY, isoTime, MINUTE } from '#libs/common/clock';
import { hindsightBound } from '#libs/simulation/hindsight';
import { readG315 } from '#libs/simulation/reproduce/zhu-2020';
import { g315, type G315Data } from '#libs/simulation/reproduce/zhu-problems';
import type { Benchmark } from './benchmark.js';

const SEATS = 400;
const SALES = 30 * DAY;

/** The G315 stand-in, sold one request at a time through the event store, Postgres and the solver thread. */
export const measure: Benchmark = async function* ({ dataDirectory }) {
  if (!dataDirectory) return;
  const data = readG315(dataDirectory);
  const { problem, path } = g315(data, SEATS);
  const hindsight = hindsightBound(problem, path);
  const directory = mkdtempSync(join(tmpdir(), 'berth-bench-'));
  // No deadline is missed, however busy the machine, so the revenue is that of the policy and not of its fallback.
  const runtime = await Runtime.open(readSettings({ BERTH_DATA_DIR: directory, BERTH_SOLVER_DEADLINE_MS: '30000' }));
  const stage = new Stage(runtime);
  try {
    for (const policy of ['bpc-m', 'rdp']) {
      const revenue = await sell(stage, data, policy);
      yield {
        name: `G315 sold live under ${policy}`,
        measured: (100 * revenue) / hindsight,
        unit: '% of hindsight',
        atLeast: 98,
      };
    }
  } finally {
    await stage.close();
    await runtime.close();
    rmSync(directory, { recursive: true });
  }
};

async function sell(stage: Stage, { fares, meanDemand, path }: G315Data, policy: string): Promise<number> {
  const { departures, networks, sales, catalogue } = stage.services;
  const byTrip = <Entry>(table: G315Data['fares'], entry: (value: number) => Entry) =>
    table.flatMap((row, from) =>
      row.map((value, further) => ({ from: `${from}`, to: `${from + further + 1}`, ...entry(value) })),
    );
  let departureId = '';
  const open = async () => {
    departureId = await departures.create(SIMULATED, {
      code: 'G315',
      currency: 'CNY',
      stops: [...fares, []].map((_, stop) => ({ code: `${stop}`, time: isoTime(stage.today + stop * MINUTE) })),
      coaches: [{ code: '1', seats: SEATS }],
      fares: byTrip(fares, (fare) => ({ price: fare.toFixed(2) })),
    });
    await networks.setForecast(SIMULATED, {
      networkId: departureId,
      entries: byTrip(meanDemand, (requests) => ({ requests })),
    });
    await networks.choosePolicy(SIMULATED, { networkId: departureId, policy: { name: policy } });
    await stage.plan(departureId);
  };
  const requests = path.map(([time, first, last], request): Scene => ({
    at: stage.today - Math.round((1 - time) * SALES),
    alone: true,
    play: () =>
      sales.book(SIMULATED, {
        idempotencyKey: `${policy} ${request}`,
        journeys: [{ departureId, from: `${first - 1}`, to: `${last}` }],
      }),
  }));
  await stage.play([{ at: stage.today - SALES, alone: true, play: open }, ...requests], 0);
  return ((await catalogue.find('departure', departureId))?.revenue ?? 0) / 100;
}
