import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { code, optional, orDefault, text, timeZone } from '#libs/common/fields';
import { readVenue, Venues } from '#libs/sales/shows/venues';
import type { Importer } from '../imports/importer.js';
import { tableInput } from '../imports/table-input.js';
import { readSeatTable } from './seat-table.js';

const input = z.object({
  seats: tableInput,
  code,
  name: optional(text()),
  timeZone: optional(timeZone),
  dryRun: orDefault(z.boolean(), false),
});

export const venueImporter: Importer<z.output<typeof input>> = {
  name: 'venue',
  input,
  async run({ seats: { file, ...options }, dryRun, ...about }, context) {
    const { sections, sharedRow } = await readSeatTable(await context.load(file, 'seats.file'), options);
    const venue = readVenue({ ...about, sections, sharedRow });
    const venues = new Venues(context.live.store);
    const replaces = (await venues.all()).has(venue.code);
    if (!dryRun) await venues.put(context.live.origin, venue);
    const counts = {
      sections: sections.length,
      zones: new Set(sections.map(({ zone }) => zone)).size,
      seats: sumBy(venue.sections, ({ size }) => size),
    };
    const summary = `${dryRun ? 'Would save' : 'Saved'} "${venue.name}", with ${counts.seats} seats${replaces ? ', in place of the venue with that code' : ''}.`;
    const warnings = sharedRow
      ? [`Two price zones meet with no aisle between them in ${sharedRow}, so shows here cannot have spacing.`]
      : [];
    return { dryRun, summary, counts, warnings };
  },
};
