import { readdirSync } from 'node:fs';
import { Argument, Command } from 'commander';
import { formatNumber, jsonOption, type OutputOptions, print, showProgress, table } from '#apps/cli/output';
import type { Benchmark, Measurement } from './benchmark.js';

interface Result extends Measurement {
  readonly area: string;
  readonly met?: boolean;
}

const SUFFIX = '.bench.js';
const areas = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

await new Command('npm run bench --')
  .description('Measure Berth against its speed targets')
  .addArgument(new Argument('[areas...]', 'every area by default').choices(areas))
  .addOption(jsonOption())
  .action(async (chosen: string[], options: OutputOptions) => {
    const results = await run(chosen.length > 0 ? chosen : areas);
    print(options, { results }, () => table(['Area', 'Name', 'Measured', 'Unit', 'Target', 'Met'], results.map(row)));
    if (results.some(({ met }) => met === false)) process.exitCode = 1;
  })
  .parseAsync();

async function run(chosen: readonly string[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const [done, area] of chosen.entries()) {
    const { measure } = (await import(`./${area}${SUFFIX}`)) as { measure: Benchmark };
    for await (const measurement of measure({ dataDirectory: process.env.BERTH_REFERENCE_DATA })) {
      results.push({ area, ...measurement, met: isMet(measurement) });
      showProgress(done / chosen.length, `${area}: ${measurement.name}`);
    }
  }
  return results;
}

function isMet({ measured, atMost, atLeast }: Measurement): boolean | undefined {
  if (atMost !== undefined) return measured <= atMost;
  return atLeast === undefined ? undefined : measured >= atLeast;
}

function row({ area, name, measured, unit, atMost, atLeast, met }: Result) {
  const limit = atMost ?? atLeast;
  const target = limit === undefined ? '' : `${atMost === undefined ? 'at least' : 'at most'} ${formatNumber(limit)}`;
  return [area, name, measured, unit, target, met === undefined ? '' : met ? 'yes' : 'NO'];
}
