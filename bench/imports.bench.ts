import { join } from 'node:path';
import { dayNumber } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import type { Benchmark, Measurement } from './benchmark.js';
import { runCommand } from './load/command.js';
import { withPostgres } from './load/stack.js';

const MONTH = { from: '2025-01-01', through: '2025-01-31' };

/** The whole command, from the start of its process to the end, on an empty database. */
export const measure: Benchmark = async function* ({ dataDirectory }) {
  if (!dataDirectory) return;
  const shift = Math.ceil((Date.now() / DAY + 2 - dayNumber(MONTH.from)) / 7) * 7;
  const args = [
    ['import', 'gtfs', join(dataDirectory, 'gtfs/sncf-tgv-2024-12.zip')],
    ['--fares', join(dataDirectory, 'rail-od/sncf-tgv-fares.csv'), '--currency', 'EUR', '--flat-fare', '50'],
    ['--from', MONTH.from, '--through', MONTH.through, '--shift-days', `${shift}`],
    ['--coach', '1-3:55:FIRST', '--coach', '4-8:70:STANDARD', '--json'],
  ].flat();
  yield* withPostgres(async function* (databaseUrl) {
    yield* run('A month of SNCF', args, databaseUrl);
    yield* run('The same again', args, databaseUrl);
  });
};

async function* run(name: string, args: readonly string[], DATABASE_URL: string): AsyncGenerator<Measurement> {
  const { answer, seconds, cpuSeconds, megabytes } = await runCommand<{ created: number }>(args, DATABASE_URL);
  yield { name: `${name}: new departures`, measured: answer.created, unit: 'departures' };
  yield { name: `${name}: time`, measured: seconds, unit: 's', atMost: 60 };
  yield { name: `${name}: CPU, without Postgres`, measured: cpuSeconds, unit: 's' };
  yield { name: `${name}: peak memory`, measured: megabytes, unit: 'MB', atMost: 1000 };
}
