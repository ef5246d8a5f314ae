import type { Command } from 'commander';
import { range } from '#libs/common/arrays';
import { dateOfDay, dayNumber } from '#libs/common/calendar';
import { calendarDate } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { decimalsOf, parseMoney } from '#libs/common/money';
import { readBookingHistory } from '#libs/importers/history/booking-history';
import { stayOfBooking } from '#libs/importers/history/past-stays';
import { loadFile } from '#libs/importers/tables/input-file';
import type { Section } from '#libs/inventory/layout';
import { labelOf } from '#libs/policies/describe-method';
import type { MethodChoice } from '#libs/policies/registry';
import { withoutOverbooking } from '#libs/policies/resources';
import { type Summary, summaryOf } from '#libs/simulation/replay/measures';
import {
  checkStayPolicy,
  replayStays,
  stayHindsight,
  staysAsRecorded,
  type StayScenario,
} from '#libs/simulation/replay/replay-stays';
import { methodChoices, wholeNumber } from '../arguments.js';
import { formatNumber, jsonOption, type OutputOptions, print, showProgress, table } from '../output.js';
import { addTableOptions, type TableFlags, tableOptionsOf } from '../table-arguments.js';

interface Options extends OutputOptions, TableFlags {
  readonly bookings: string;
  readonly rooms: number;
  readonly from: string;
  readonly through?: string;
  readonly policy?: readonly MethodChoice[];
  readonly overbook?: number;
  readonly turnAwayCost?: string;
  readonly currency: string;
  readonly runs: number;
  readonly seed: number;
}

const ASSUMPTIONS = [
  'The file is taken to be all the demand there was. Guests whom the hotel refused, or who saw no room, are not in it.',
  'All rooms are alike, and a guest who is refused does not come back for other dates or another rate.',
  'A cancelled stay or a no-show holds its room until the start of its status date, and earns nothing.',
];

export function define(command: Command): void {
  addTableOptions(command)
    .requiredOption('--bookings <file>', "a hotel's booking history, as CSV or xlsx")
    .requiredOption('--rooms <number>', 'how many rooms to sell, all empty at the start', wholeNumber(1, 100_000))
    .requiredOption('--from <date>', 'the first arrival to sell again; earlier ones serve only as history')
    .option('--through <date>', 'the last arrival to sell again')
    .option(
      '--policy <name>',
      'a policy, with any options as in dlp:solves=20; repeat to compare (default: auto)',
      methodChoices,
    )
    .option('--overbook <rooms>', 'the most rooms that may be sold beyond those there are', wholeNumber(1, 100_000))
    .option('--turn-away-cost <amount>', 'the cost of turning away one room, besides losing its stay')
    .option('--currency <code>', 'of the amounts in the file', 'EUR')
    .option('--runs <number>', 'how many times to replay a policy that draws lots', wholeNumber(1, 1000), 1)
    .option('--seed <number>', 'the same seed gives the same results', wholeNumber(0), 1)
    .addOption(jsonOption())
    .action(async (options: Options) => print(options, await whatIf(options), report));
}

async function whatIf(options: Options) {
  const { policy: policies = [{ name: 'auto' }], currency, runs, seed } = options;
  const from = dayNumber(parseInput(calendarDate, options.from, '--from'));
  const to =
    options.through === undefined ? Infinity : dayNumber(parseInput(calendarDate, options.through, '--through')) + 1;
  if (to <= from) throw new InputError('--through', 'is before --from');
  const history = await readBookingHistory(await loadFile(options.bookings), { ...tableOptionsOf(options), currency });
  const stays = history.bookings.map((booking) => stayOfBooking(booking));
  const scenario: StayScenario = { stays, sections: [roomsOf(options)], period: { from, to } };
  const requests = stays.filter(({ arrival }) => arrival >= from && arrival < to).length;
  if (requests === 0) throw new InputError('--from', `none of the file's ${stays.length} stays arrives in the period`);
  for (const choice of policies) checkStayPolicy(scenario, choice);

  const major = (minor: number) => Math.round(minor) / 10 ** decimalsOf(currency);
  const hindsight = stayHindsight(scenario);
  const present = ({ revenue, interval, ...counts }: Summary) => ({
    revenue: major(revenue),
    interval: interval && { low: major(interval.low), high: major(interval.high) },
    shareOfHindsight: hindsight > 0 ? revenue / hindsight : 1,
    ...counts,
  });
  const results = policies.map((choice, at) => {
    const progress = (share: number) => showProgress((at + share) / policies.length, choice.name);
    const first = replayStays(scenario, choice, { seed, progress });
    const draws = first.run.verdicts.some((verdict) => verdict?.draw !== undefined);
    const more = range(1, draws ? runs : 1).map(
      (run) => replayStays(scenario, choice, { seed: seed + run, progress }).measures,
    );
    const picks = first.picks.map(({ day, ...pick }) => ({ from: dateOfDay(day), ...pick }));
    return { policy: choice.name, options: choice.options, ...present(summaryOf([first.measures, ...more])), picks };
  });
  const firstCome = replayStays(
    { ...scenario, sections: withoutOverbooking(scenario.sections) },
    { name: 'first-come' },
    { seed },
  );
  return {
    currency,
    requests,
    rowsLeftOut: history.skipped.length,
    hindsight: major(hindsight),
    recordedRevenue: major(staysAsRecorded(scenario).revenue),
    firstCome: present(summaryOf([firstCome.measures])),
    results,
    assumptions: ASSUMPTIONS,
  };
}

function roomsOf({ rooms, overbook, turnAwayCost, currency }: Options): Section {
  const section = { code: 'rooms', pool: 'rooms', size: rooms };
  if (overbook === undefined && turnAwayCost === undefined) return section;
  if (overbook === undefined) throw new InputError('--turn-away-cost', 'applies only with --overbook');
  if (turnAwayCost === undefined) throw new InputError('--overbook', 'needs a --turn-away-cost');
  const cost = parseMoney(turnAwayCost, currency, '--turn-away-cost');
  return { ...section, size: rooms + overbook, overbooking: { places: overbook, cost } };
}

function report(outcome: Awaited<ReturnType<typeof whatIf>>): string {
  const { currency, requests, rowsLeftOut, hindsight, recordedRevenue, firstCome, results, assumptions } = outcome;
  const row = (label: string, result: typeof firstCome) => [
    label,
    result.revenue,
    result.interval && `± ${formatNumber(result.interval.high - result.revenue)}`,
    100 * result.shareOfHindsight,
    100 * result.loadFactor,
    result.refused,
    result.cancelled,
    result.turnedAway,
  ];
  const rows = [
    ...(results.some(({ policy }) => policy === 'first-come') ? [] : [row('first-come', firstCome)]),
    ...results.map((result) => row(labelOf({ name: result.policy, options: result.options }), result)),
    ['hindsight', hindsight, '', 100, '', '', '', ''],
  ];
  return [
    table(
      ['Policy', `Revenue ${currency}`, '', '% of hindsight', 'Load %', 'Refused', 'Cancelled', 'Turned away'],
      rows,
    ),
    `${formatNumber(requests)} requests were replayed. With the hotel's own rooms they earned ${formatNumber(recordedRevenue)}. ` +
      `${formatNumber(rowsLeftOut)} rows of the file could not be used, such as stays of no nights.`,
    ...results.flatMap(({ policy, picks }) =>
      picks.length > 0 ? picks.map(({ from, explanation }) => `${policy}, ${from}: ${explanation}`).join('\n') : [],
    ),
    assumptions.join('\n'),
  ].join('\n\n');
}
