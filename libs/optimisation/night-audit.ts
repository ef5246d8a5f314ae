import { HOUR } from '#libs/common/clock';
import { SYSTEM } from '#libs/event-store/stream';
import { closeDay } from '#libs/sales/properties/close-day';
import { propertyNamed } from '#libs/sales/properties/property-state';
import { defineJob } from './queue/job-kind.js';

/** Every hour, since each property's day ends in its own zone. */
export const nightAuditJob = defineJob({
  name: 'night-audit',
  lane: 'housekeeping',
  every: HOUR,
  async run(_: undefined, { database, floor }) {
    const { rows } = await database.pool.query<{ id: string }>(
      "SELECT inventory_id AS id FROM inventory WHERE kind = 'property'",
    );
    for (const { id } of rows) {
      await floor.execute({
        origin: SYSTEM,
        inventoryIds: [id],
        decide: ({ view }) => ({ answer: undefined, appends: closeDay(propertyNamed(view, id), view.now) }),
      });
    }
  },
});
