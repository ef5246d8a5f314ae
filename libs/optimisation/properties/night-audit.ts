import { HOUR } from '#libs/common/clock';
import { SYSTEM } from '#libs/event-store/stream';
import { controlsStatus } from '#libs/sales/networks/controls-status';
import { networkStream } from '#libs/sales/networks/network-state';
import { closeDay } from '#libs/sales/properties/close-day';
import { propertyNamed } from '#libs/sales/properties/property-state';
import { planJob } from '../planning/plan-job.js';
import { defineJob, jobFor, jobNote } from '../queue/job-kind.js';
import { learnProperty } from './learn-property.js';

/** Every hour, since each property's day ends in its own zone. */
export const nightAuditJob = defineJob({
  name: 'night-audit',
  lane: 'housekeeping',
  every: HOUR,
  async run(_: undefined, { database, floor, jobs }) {
    const { rows } = await database.pool.query<{ id: string }>(
      "SELECT inventory_id AS id FROM inventory WHERE kind = 'property'",
    );
    for (const { id } of rows) {
      const { today, overbooks, unplanned } = await floor.execute({
        origin: SYSTEM,
        inventoryIds: [id],
        decide({ view }) {
          const state = propertyNamed(view, id);
          const answer = {
            today: state.offering.days.dayAt(view.now),
            overbooks: state.layout.sections.some(({ overbooking }) => overbooking),
            unplanned:
              controlsStatus(view.state(networkStream(state.terms.networkId)), [state], view.now) === 'NEEDS_FORECAST',
          };
          return { answer, appends: closeDay(state, answer.today) };
        },
      });
      // A policy that had too little to learn from may have enough by now.
      if (unplanned)
        await jobs.add(jobFor(planJob, { networkId: id }, { id: `first-plan-${id}-${today}`, subjectId: id }));
      if (overbooks)
        await jobs.add(jobFor(showRatesJob, { propertyId: id }, { id: `show-rates-${id}-${today}`, subjectId: id }));
    }
  },
});

/** Overbooking needs them whether or not there is a policy to plan. */
export const showRatesJob = defineJob({
  name: 'show-rates',
  lane: 'live',
  async run({ propertyId }: { propertyId: string }, context) {
    const { showRates } = await learnProperty(context, propertyId, { forecast: false });
    return jobNote(
      showRates ? 'Estimated how many guests will come on each night.' : 'Too few stays have ended to learn from.',
    );
  },
});
