import { createHash } from 'node:crypto';
import { z } from 'zod';
import { dayNumber } from '#libs/common/calendar';
import { code, orDefault } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { replacePastStays } from '#libs/projections/past-stays';
import { oneOf } from '#libs/sales/departures/tariff-input';
import type { PropertyDefinition } from '#libs/sales/properties/definition';
import { LocalDays } from '#libs/sales/properties/local-days';
import { propertyNamed } from '#libs/sales/properties/property-state';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import type { Importer } from '../imports/importer.js';
import { tableInput } from '../imports/table-input.js';
import { quote } from '../tables/sheet.js';
import { byReason } from '../warnings.js';
import { type PastBooking, readBookingHistory } from './booking-history.js';
import { stayOfBooking } from './past-stays.js';
import { bookingIdsOf, knownBookings, takeOver } from './take-over.js';

const ANY_TYPE = '*';

const bookingsInput = z.object({
  propertyId: z.string(),
  bookings: tableInput,
  roomTypes: orDefault(
    z.record(z.string(), code, 'must map the file\'s room types to yours, such as { "A": "DBL" }'),
    {},
  ),
  dryRun: orDefault(z.boolean(), false),
});

/** Stays that have ended or were cancelled become history, for reports and forecasts. The rest become bookings. */
export const bookingsImporter: Importer<z.output<typeof bookingsInput>> = {
  name: 'bookings',
  input: bookingsInput,
  async run(input, context) {
    const { live, now } = context;
    const { propertyId, dryRun } = input;
    const property = await live.store.read(
      [inventoryStream(propertyId)],
      (view) => propertyNamed(view, propertyId).definition,
    );
    const typeOf = roomTypeFinder(property, input.roomTypes);
    const file = await context.load(input.bookings.file, 'bookings.file');
    context.progress(0, 'Reading the bookings');
    const history = await readBookingHistory(file, { ...input.bookings, currency: property.currency });

    const today = LocalDays.in(property.timeZone).dayAt(now);
    const known = await knownBookings(live.sql, propertyId);
    const idOf = bookingIdsOf(propertyId);
    const [past, upcoming, skipped] = [
      [] as PastBooking[],
      [] as (PastBooking & { id: string })[],
      [...history.skipped],
    ];
    for (const read of history.bookings) {
      const booking = { ...read, roomType: typeOf(read.roomType) };
      const open = ['confirmed', 'stayed'].includes(read.status) && dayNumber(read.arrival) + read.nights > today;
      const id = open || known.size > 0 ? idOf(read) : '';
      if (!booking.roomType)
        skipped.push({
          row: read.row,
          reason: `the room type ${quote(read.roomType ?? '')} is none of the property's`,
        });
      else if (open && !known.has(id)) upcoming.push({ ...booking, id });
      else if (!known.has(id)) past.push(booking);
    }
    const unchanged = history.bookings.length + history.skipped.length - past.length - upcoming.length - skipped.length;
    if (past.length + upcoming.length + unchanged === 0) {
      throw new InputError(
        file.name,
        [
          'has no booking that can be imported',
          ...byReason(file.name, skipped)
            .slice(0, 3)
            .map((line) => line.slice(-200)),
        ].join('. '),
      );
    }

    context.progress(0.6, 'Saving the bookings');
    const source = createHash('sha256')
      .update(file.bytes)
      .update(JSON.stringify([{ ...input.bookings, file: '' }, input.roomTypes, today]))
      .digest('base64url')
      .slice(0, 12);
    const rows = past.map((booking) => ({
      ...stayOfBooking(booking),
      row: booking.row,
      roomType: booking.roomType as string,
      ratePlan: booking.ratePlan,
    }));
    const replaced = await replacePastStays(live.sql, propertyId, source, rows, dryRun);
    const unplaced = await takeOver(live, propertyId, upcoming, { pastStays: past.length, dryRun });
    skipped.push(...unplaced);

    const counts = {
      rows: history.rows,
      history: past.length,
      booked: upcoming.length - unplaced.length,
      unchanged,
      skipped: skipped.length,
      replaced,
    };
    const summary = `${dryRun ? 'Would import' : 'Imported'} ${counts.history + counts.booked} of ${counts.rows} rows into ${property.name}.`;
    return { dryRun, summary, counts, warnings: byReason(file.name, skipped) };
  },
};

/** A property with one room type takes every row. */
function roomTypeFinder(
  { roomTypes }: PropertyDefinition,
  mapping: Record<string, string>,
): (given?: string) => string | undefined {
  const codes = roomTypes.map((type) => type.code);
  const known = new Map([
    ...roomTypes.flatMap((type) => [type.name, type.code].map((name) => [name, type.code] as const)),
    ...Object.entries(mapping).map(([theirs, ours]) => [theirs, oneOf(codes, ours, `roomTypes.${theirs}`)] as const),
  ]);
  return (given = ANY_TYPE) => known.get(given) ?? known.get(ANY_TYPE) ?? (codes.length === 1 ? codes[0] : undefined);
}
