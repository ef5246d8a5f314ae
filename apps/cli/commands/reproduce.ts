import { type Command, Option } from 'commander';
import { type CheckedFigure, reproduce } from '#libs/simulation/reproduce/reproduce';
import { formatNumber, jsonOption, type OutputOptions, print, showProgress, table } from '../output.js';

interface Options extends OutputOptions {
  readonly data?: string;
  readonly quick?: boolean;
}

export function define(command: Command): void {
  command
    .argument('[paper]', 'a number such as 010, or a name such as topaloglu-2009; every paper by default')
    .addOption(new Option('--data <directory>', 'where the benchmark files are').env('BERTH_REFERENCE_DATA'))
    .option('--quick', 'leave out the long simulations')
    .addOption(jsonOption())
    .action(async (paper: string | undefined, options: Options) => {
      const figures = await reproduce(paper, { dataDirectory: options.data, quick: !!options.quick }, showProgress);
      print(options, { figures }, () => report(figures, options));
      // A figure with a reason is a known departure from its paper. One without is a fault in Berth.
      if (figures.some(({ ok, reason }) => !ok && !reason)) process.exitCode = 1;
    });
}

function report(figures: readonly CheckedFigure[], { data }: Options): string {
  const misses = figures.filter(({ ok }) => !ok);
  const rows = figures.map(({ paper, name, expected, origin, actual, tolerance, test, ok }) => {
    const allowance = `${test === 'at-most' ? 'at most +' : test === 'at-least' ? 'at least -' : '±'}${formatNumber(tolerance)}`;
    return [paper, name, expected, origin, actual, allowance, ok ? 'ok' : 'MISS'];
  });
  return [
    table(['Paper', 'Figure', 'Expected', 'Origin', 'Actual', 'Tolerance', 'Result'], rows),
    ...misses.map(({ paper, name, reason }) => `${paper}, ${name}: ${reason ?? 'no cause is known.'}`),
    `${figures.length - misses.length} of ${figures.length} figures reproduce.`,
    ...(data ? [] : ['Figures that need benchmark files were left out. Give their directory with --data.']),
  ].join('\n\n');
}
