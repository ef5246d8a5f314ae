import { type Command, InvalidArgumentError, Option } from 'commander';
import { range } from '#libs/common/arrays';
import { InputError, parseInput } from '#libs/common/input-error';
import { bookingsImporter } from '#libs/importers/history/import-bookings';
import { demandImporter } from '#libs/importers/schedules/import-demand';
import { faresImporter } from '#libs/importers/schedules/import-fares';
import { gtfsImporter, importGtfs } from '#libs/importers/schedules/import-gtfs';
import { loadFile } from '#libs/importers/tables/input-file';
import { venueImporter } from '#libs/importers/venues/import-venue';
import { methodChoice, repeated, wholeNumber } from '../arguments.js';
import { addImportOptions, type ImportFlags, localContext, printReport, runImport } from '../run-import.js';
import { addTableOptions, type TableFlags, tableOptionsOf } from '../table-arguments.js';

interface Flags extends ImportFlags, TableFlags {
  readonly route?: string[];
  readonly coach?: object[];
  readonly fares?: string;
  readonly family?: string[];
  readonly rules?: string;
  readonly demand?: string;
  readonly schedule?: string;
  readonly departure?: string[];
}

export function define(command: Command): void {
  defineGtfs(command.command('gtfs').description('Put the trains of a GTFS feed on sale'));

  defineBookings(command.command('bookings').description("Load a property's bookings from another system's export"));

  const fares = command.command('fares').description('Replace fares from a table').argument('<file>', 'CSV or xlsx');
  finish(addFareOptions(addTargetOptions(fares))).action(async (file: string, flags: Flags) => {
    await runImport(faresImporter, { ...targetOf(flags), ...(await faresOf(file, flags)) }, flags);
  });

  const venue = command
    .command('venue')
    .description("Save a venue's seats from a table")
    .argument('<file>', 'CSV or xlsx')
    .requiredOption('--code <code>', 'a venue with this code is replaced')
    .option('--name <name>', 'of the venue (default: its code)')
    .option('--time-zone <zone>', 'such as Europe/Amsterdam (default: UTC)');
  finish(venue).action(async (file: string, flags: Flags) => {
    await runImport(venueImporter, { ...flags, seats: { file, ...tableOptionsOf(flags) } }, flags);
  });

  const demand = command
    .command('demand')
    .description('Replace forecasts from a table')
    .argument('<file>', 'CSV or xlsx');
  finish(addTargetOptions(demand)).action(async (file: string, flags: Flags) => {
    await runImport(demandImporter, { ...targetOf(flags), demand: { file, ...tableOptionsOf(flags) } }, flags);
  });
}

function defineBookings(command: Command): void {
  command
    .argument('<file>', 'CSV or xlsx')
    .requiredOption('--property <id>', 'the property that they belong to')
    .option(
      '--room-type <theirs=yours>',
      'for a room type with another code; * stands for all others (repeatable)',
      roomTypes,
    );
  finish(command).action((file: string, flags: Flags & { property: string; roomType?: object }) => {
    const bookings = { file, ...tableOptionsOf(flags) };
    return runImport(bookingsImporter, { propertyId: flags.property, bookings, roomTypes: flags.roomType }, flags);
  });
}

function roomTypes(text: string, earlier: object = {}): object {
  const [, theirs, yours] = /^(.+)=(.+)$/.exec(text) ?? [];
  if (!theirs) throw new InvalidArgumentError('Expected two room types, such as A=DBL.');
  return { ...earlier, [theirs]: yours };
}

function defineGtfs(command: Command): void {
  command
    .argument('<feed>', 'a zip archive')
    .option('--coach <codes:seats[:class]>', 'of every train, such as 1-3:56:FIRST, or 4-8:TYPE (repeatable)', coaches)
    .option('--route <id or name>', 'only this route (repeatable)', repeated)
    .option('--from <date>', "the first day, in the feed's own dates")
    .option('--through <date>', 'the last day')
    .option('--shift-days <days>', 'sell each day this much later; a multiple of 7 keeps the weekdays', wholeNumber(0))
    .option(
      '--days-ahead <days>',
      'how far ahead trains are on sale (default: 90, or all with --through)',
      wholeNumber(0),
    )
    .option('--name <name>', 'of the schedule (default: the agency and the routes chosen)')
    .addOption(
      new Option('--assignment <mode>', 'when seats are named').choices([
        'SEAT_AT_BOOKING',
        'COACH_AT_BOOKING',
        'DEFERRED',
      ]),
    )
    .option('--fares <file>', "a fare table, which outranks the feed's own fares")
    .option('--flat-fare <price>', 'for journeys that have no other fare')
    .option('--currency <code>', 'needed if the feed has no fares')
    .option('--demand <file>', "a demand table, which becomes each departure's forecast")
    .option('--policy <name[:option=value,...]>', 'for each departure (default: first-come)', methodChoice);
  finish(addFareOptions(command)).action(async (feed: string, flags: Flags) => {
    const { encoding, decimalMark } = flags;
    const input = {
      ...flags,
      ...(await faresOf(flags.fares, flags)),
      feed,
      routes: flags.route,
      coaches: flags.coach,
      // Headings and sheets differ from file to file, and those given are for the fares if there are any.
      demand: flags.demand && {
        file: flags.demand,
        ...(flags.fares ? { encoding, decimalMark } : tableOptionsOf(flags)),
      },
    };
    // Coach types are all that a dry run needs a database for.
    if (!flags.dryRun || flags.coach?.some((coach) => 'type' in coach)) return runImport(gtfsImporter, input, flags);
    printReport(await importGtfs(parseInput(gtfsImporter.input, input), { ...localContext(), live: undefined }), flags);
  });
}

const finish = (command: Command) => addTableOptions(addImportOptions(command));

function addTargetOptions(command: Command): Command {
  return command
    .option('--schedule <name>', 'whose departures to change; not needed if there is just one')
    .option('--departure <id>', 'change this departure instead (repeatable)', repeated);
}

const targetOf = ({ schedule, departure }: Flags) => ({ schedule, departureIds: departure });

function addFareOptions(command: Command): Command {
  return command
    .option('--family <name>', 'only this fare family of the table (repeatable)', repeated)
    .option('--rules <file>', "the families' refund and exchange rules, as a JSON list of FareFamilyInput");
}

async function faresOf(file: string | undefined, flags: Flags) {
  const fares = file && { file, ...tableOptionsOf(flags), onlyFamilies: flags.family };
  if (!flags.rules) return { fares };
  const text = new TextDecoder().decode((await loadFile(flags.rules)).bytes);
  try {
    return { fares, fareFamilies: JSON.parse(text) as unknown };
  } catch (error) {
    throw new InputError(flags.rules, `is not JSON (${(error as Error).message})`);
  }
}

function coaches(text: string, earlier: readonly object[] = []): object[] {
  const [, codes, seats, travelClass] = /^([^:]+):([^:]+)(?::(.+))?$/.exec(text) ?? [];
  if (!codes)
    throw new InvalidArgumentError('Expected codes, seats or a coach type, and perhaps a class: 1-3:56:FIRST.');
  const [, first, last] = /^(\d{1,3})-(\d{1,3})$/.exec(codes) ?? [];
  if (Number(first) > Number(last)) throw new InvalidArgumentError('Expected the lower coach number first.');
  const each = first ? range(Number(first), Number(last) + 1).map(String) : [codes];
  const size = /^\d+$/.test(seats) ? { seats: Number(seats) } : { type: seats };
  return [...earlier, ...each.map((code) => ({ code, ...size, class: travelClass }))];
}
