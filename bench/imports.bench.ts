import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { dayNumber } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import { packagePath } from '#libs/common/package-root';
import type { Benchmark, Measurement } from './benchmark.js';
import { withPostgres } from './load/stack.js';

const MONTH = { from: '2025-01-01', to: '2025-01-31' };
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

/** The whole command, from the start of its process to the end, on an empty database. */
export const measure: Benchmark = async function* ({ dataDirectory }) {
  if (!dataDirectory) return;
  const shift = Math.ceil((Date.now() / DAY + 2 - dayNumber(MONTH.from)) / 7) * 7;
  const args = [
    ['import', 'gtfs', join(dataDirectory, 'gtfs/sncf-tgv-2024-12.zip')],
    ['--fares', join(dataDirectory, 'rail-od/sncf-tgv-fares.csv'), '--currency', 'EUR', '--flat-fare', '50'],
    ['--from', MONTH.from, '--to', MONTH.to, '--shift-days', `${shift}`],
    ['--coach', '1-3:55:FIRST', '--coach', '4-8:70:STANDARD', '--json'],
  ].flat();
  yield* withPostgres(async function* (databaseUrl) {
    yield* run('A month of SNCF', args, databaseUrl);
    yield* run('The same again', args, databaseUrl);
  });
};

async function* run(name: string, args: readonly string[], DATABASE_URL: string): AsyncGenerator<Measurement> {
  const started = performance.now();
  const command = ['--import', REPORT_USAGE, packagePath('dist/apps/cli/main.js'), ...args];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, command, {
    env: { ...process.env, DATABASE_URL },
  });
  const seconds = (performance.now() - started) / 1000;
  const { created } = JSON.parse(stdout) as { created: number };
  const usage = JSON.parse(stderr.trim().split('\n').at(-1)!) as NodeJS.ResourceUsage;
  yield { name: `${name}: new departures`, measured: created, unit: 'departures' };
  yield { name: `${name}: time`, measured: seconds, unit: 's', atMost: 60 };
  yield {
    name: `${name}: CPU, without Postgres`,
    measured: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    unit: 's',
  };
  yield { name: `${name}: peak memory`, measured: (usage.maxRSS * 1024) / 1e6, unit: 'MB', atMost: 1000 };
}
