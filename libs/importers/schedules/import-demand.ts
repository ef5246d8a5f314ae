import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { InputError } from '#libs/common/input-error';
import type { ForecastEntry } from '#libs/sales/networks/forecast';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { livePolicy } from '#libs/sales/networks/networks';
import type { Importer, Live } from '../imports/importer.js';
import { tableInput } from '../imports/table-input.js';
import { readDemandTable } from '../journey-tables/demand-table.js';
import { quote } from '../tables/sheet.js';
import { Warnings } from '../warnings.js';
import { changeEach } from './open-departures.js';
import { Schedules } from './schedules.js';
import { shareDemand } from './share-demand.js';
import { findTarget, isStillToLeave, targetInput } from './table-target.js';

const demandInput = targetInput.extend({ demand: tableInput });

/** Replaces the forecasts of departures on sale, and of the days that their schedule has yet to open. */
export const demandImporter: Importer<z.output<typeof demandInput>> = {
  name: 'demand',
  input: demandInput,
  async run(input, context) {
    const { live, now } = context;
    const warnings = new Warnings();
    const target = await findTarget(input, context, warnings);
    const file = await context.load(input.demand.file, 'demand.file');
    const demand = await readDemandTable(file, target.timetable.stations, input.demand, warnings);
    if (!demand.length) {
      throw new InputError(file.name, ['has no demand for these trains', ...warnings.list().slice(0, 3)].join('. '));
    }
    if (target.stored && !input.dryRun) await new Schedules(live.sql).amend(target.stored, { demand });

    const counts = { journeys: demand.length, changed: 0, unchanged: 0 };
    for await (const runs of target.days()) {
      const forecasts = shareDemand(target.timetable, demand, runs);
      const due = runs
        .map((run, index) => ({ ...run, entries: forecasts[index] }))
        .filter((run) => isStillToLeave(run, now));
      const changed = await changeEach(due, ({ id, date, trip, entries }) =>
        setForecast(live, id, entries, input.dryRun).catch((error: unknown) => {
          if (!(error instanceof InputError)) throw error;
          warnings.add(
            'departures left alone',
            `Train ${quote(trip.code)} of ${date} keeps its forecast: ${error.reason}`,
          );
          return false;
        }),
      );
      counts.changed += changed;
      counts.unchanged += due.length - changed;
    }
    const summary = `The forecasts of ${counts.changed} departures ${input.dryRun ? 'would be' : 'were'} replaced.`;
    return { dryRun: input.dryRun, summary, counts, warnings: warnings.list() };
  },
};

/** False if the departure has this forecast already. */
function setForecast({ store, origin }: Live, id: string, entries: readonly ForecastEntry[], dryRun: boolean) {
  return store.execute({
    origin,
    streams: networkLookup(id),
    decide(view) {
      const { state, members } = networkNamed(view, id);
      if (!entries.length) throw new InputError('', 'the table has no row for it');
      if (members.length > 1) throw new InputError('', `it is forecast with its network, ${quote(state.name ?? '')}`);
      if (isDeepStrictEqual(state.forecast?.entries, entries)) return { answer: false };
      const forecast = { from: view.now, entries };
      livePolicy(state.policy, members, forecast);
      return { answer: true, appends: dryRun ? [] : [state.append({ type: 'ForecastSet', forecast })] };
    },
  });
}
