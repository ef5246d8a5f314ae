import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { InputError } from '#libs/common/input-error';
import type { Tariff } from '#libs/sales/departures/definition';
import { readFamilies } from '#libs/sales/departures/tariff-input';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import type { Importer, Live } from '../imports/importer.js';
import { readFareTable } from '../journey-tables/fare-table.js';
import { quote } from '../tables/sheet.js';
import { Warnings } from '../warnings.js';
import { classesOf, DepartureMaker } from './departure-maker.js';
import { changeEach } from './open-departures.js';
import { isStepOf, PriceList } from './price-list.js';
import { familyRulesInput, fareTableInput } from './read-schedule.js';
import { reviewSchedule } from './review-schedule.js';
import { Schedules } from './schedules.js';
import { findTarget, isStillToLeave, type LiveRun, targetInput } from './table-target.js';

const faresInput = targetInput.extend({ fares: fareTableInput, fareFamilies: familyRulesInput });

/** Replaces the fares of departures on sale, and of the days that their schedule has yet to open. */
export const faresImporter: Importer<z.output<typeof faresInput>> = {
  name: 'fares',
  input: faresInput,
  async run(input, context) {
    const { live, now } = context;
    const warnings = new Warnings();
    const target = await findTarget(input, context, warnings);
    const { timetable, currency, stored } = target;
    const file = await context.load(input.fares.file, 'fares.file');
    const table = await readFareTable(file, timetable.stations, { ...input.fares, currency }, warnings);
    if (!table.length)
      throw new InputError(file.name, ['has no fare for these trains', ...warnings.list().slice(0, 3)].join('. '));
    const given = input.fareFamilies && readFamilies(input.fareFamilies, currency, 'fareFamilies');
    const earlier = stored?.schedule.prices;
    const prices = { zoneFares: [], ...earlier, currency, table, families: given ?? earlier?.families ?? [] };
    if (stored) reviewSchedule(new DepartureMaker({ ...stored.schedule, prices }), now, warnings);

    const priceList = new PriceList(timetable, prices);
    const changes: { id: string; tariff: Tariff }[] = [];
    let unchanged = 0;
    for await (const runs of target.days()) {
      for (const run of runs.filter((each) => isStillToLeave(each, now))) {
        const priced = priceList.tariffOf(run.trip, classesOf(run.definition));
        const tariff = given ? priced : keepingRules(priced, run);
        if (!tariff.fares.length) {
          warnings.add(
            'departures without fares',
            `Train ${quote(run.trip.code)} of ${run.date} has no fare in the table, and keeps its own`,
          );
        }
        if (tariff.fares.length && !hasTariff(run, tariff)) changes.push({ id: run.id, tariff });
        else unchanged++;
      }
    }
    if (!input.dryRun) {
      if (stored) await new Schedules(live.sql).amend(stored, { prices });
      await changeEach(
        changes,
        ({ id, tariff }) => setTariff(live, id, tariff),
        (share) => context.progress(share, 'Setting fares'),
      );
    }
    return {
      dryRun: input.dryRun,
      summary: `The fares of ${changes.length} departures ${input.dryRun ? 'would be' : 'were'} replaced.`,
      counts: { fares: table.length, changed: changes.length, unchanged },
      warnings: warnings.list(),
    };
  },
};

/** A table of prices says nothing of refunds, so a family that the departure has already keeps its rules. */
function keepingRules({ fares, families }: Tariff, { definition }: LiveRun): Tariff {
  const inForce = (code: string) => definition.families.find((family) => isStepOf(family.code, code));
  const exact = (code: string) => definition.families.find((family) => family.code === code);
  return {
    fares,
    families: families.map((family) => ({
      ...(exact(family.code) ?? inForce(family.code) ?? family),
      code: family.code,
    })),
  };
}

function hasTariff({ definition }: LiveRun, { fares, families }: Tariff): boolean {
  // Stored families have no key for a fee that is absent.
  return isDeepStrictEqual([definition.fares, definition.families], [fares, JSON.parse(JSON.stringify(families))]);
}

function setTariff({ store, origin }: Live, id: string, tariff: Tariff): Promise<boolean> {
  return store.execute({
    origin,
    streams: [inventoryStream(id)],
    decide(view) {
      const state = view.state(inventoryStream(id));
      return state.terms.cancelled
        ? { answer: false }
        : { answer: true, appends: [state.append({ type: 'FaresSet', tariff })] };
    },
  });
}
