// `npm run freeze`. The test runner runs it, because it needs the tests' Postgres, client and clock.
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { startWorker } from '#apps/worker/worker';
import { packagePath } from '#libs/common/package-root';
import { exportStore } from '#libs/event-store/archive';
import { setClock } from '../support/clock.js';
import { startBerth } from '../support/server.js';
import { describeInterfaces } from './interfaces.js';
import { ask, type Probe, stopClock } from './probes.js';
import { RELEASES } from './releases.js';
import { Sample, START } from './sample-store/sample.js';
import { addAccess } from './sample-store/access.js';
import { addControls } from './sample-store/controls.js';
import { addHotel } from './sample-store/hotel.js';
import { addPlanning } from './sample-store/planning.js';
import { addRailway } from './sample-store/railway.js';
import { addReads } from './sample-store/reads.js';
import { addShows } from './sample-store/shows.js';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const folder = join(RELEASES, version);
if (existsSync(folder)) {
  throw new Error(
    `${version} is frozen. Raise the version in package.json or, if it was never released, delete ${folder}.`,
  );
}

const env = { BERTH_WEBHOOK_NETWORKS: '127.0.0.1/32' };
const berth = await startBerth({ worker: false, env });
// It has the worker while the store is filled, and gives up at once on a request that needs a solver.
const hurried = await startBerth({
  worker: false,
  databaseUrl: berth.databaseUrl,
  env: { ...env, BERTH_SOLVER_DEADLINE_MS: '0' },
});

it(`freezes ${version}`, { timeout: 600_000 }, async () => {
  const interfaces = await describeInterfaces(berth.runtime);
  setClock(START);
  await startWorker(hurried.runtime);
  const sample = new Sample(berth, hurried.api);
  await addPlanning(sample);
  const { user, cookie } = await addAccess(sample);
  for (const add of [addRailway, addHotel, addShows, addControls, addReads]) await add(sample);
  await berth.services.demandLog.flush();
  await expect.poll(() => sample.isIdle()).toBe(true);
  await hurried.runtime.close();

  const now = new Date(Date.now()).toISOString();
  stopClock(now);
  const { archive, exported } = await archiveOf(berth.services.database);
  const reads = await answered(sample.reads);
  const sales = await answered(sample.sales);
  await startWorker(berth.runtime);
  const jobs = await answered(sample.jobs);

  const record = { now, exported, user, cookie, reads, repeats: sample.repeats, sales, jobs };
  mkdirSync(folder, { recursive: true });
  copyFileSync(packagePath('schema.graphql'), join(folder, 'schema.graphql'));
  writeFileSync(join(folder, 'interfaces.txt'), `${interfaces.join('\n')}\n`);
  writeFileSync(join(folder, 'archive.jsonl'), archive);
  // A line for each probe.
  writeFileSync(join(folder, 'answers.json'), `${JSON.stringify(record).replaceAll('{"about":', '\n{"about":')}\n`);
});

async function archiveOf(database) {
  const directory = mkdtempSync(join(tmpdir(), 'berth-freeze-'));
  const exported = await exportStore(database, join(directory, 'store.gz'));
  const archive = gunzipSync(readFileSync(join(directory, 'store.gz')));
  rmSync(directory, { recursive: true });
  return { archive, exported };
}

async function answered(probes: readonly Probe[]) {
  const all = [];
  for (const probe of probes) all.push({ ...probe, answer: await ask(berth.url, probe) });
  return all;
}
