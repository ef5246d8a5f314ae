import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { sum, sumBy } from '#libs/common/arrays';
import { code, optional, orDefault, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import type { Origin } from '#libs/event-store/stream';
import { freeStretches } from '#libs/inventory/stretches';
import { oneOf } from '../departures/tariff-input.js';
import { seatMap } from '../seating/seat-map.js';
import type { DemandLog } from '../selling/demand-log.js';
import { quote } from '../selling/offers.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import { partySize } from '../selling/want.js';
import { inventoryNamed, type StateOf } from '../state/inventory-state.js';
import { WHOLE_SHOW } from './definition.js';

const searchInput = z.object({
  showId: z.string(),
  partySize: orDefault(partySize, 1),
  zone: optional(code),
  shopperId: optional(text()),
});

/** What is left of a show: its offers, its seat map and the room in each zone. */
export class BoxOffice {
  constructor(
    private readonly floor: SalesFloor,
    private readonly demandLog: DemandLog,
  ) {}

  async offers({ channel }: Origin, raw: unknown) {
    const { showId, partySize: size, zone, shopperId = randomUUID() } = parseInput(searchInput, raw);
    const shopper = this.floor.shopper(channel, shopperId);
    const { offers, unmet } = await this.floor.read([showId], (floor) => {
      const state = inventoryNamed(floor.view, showId, 'showId', 'show');
      const wanted = zone && oneOf(state.layout.pools, zone, 'zone');
      const fares = state.offering.faresFor(WHOLE_SHOW).filter(({ pool }) => pool === (wanted ?? pool));
      return quote(floor.selling(shopper), [{ state, ...WHOLE_SHOW, size, fares }]);
    });
    this.demandLog.record(unmet);
    return { shopperId, offers };
  }

  seatMap(showId: string) {
    return this.read(showId, (state) => seatMap(state, WHOLE_SHOW).sections);
  }

  zones(showId: string) {
    return this.read(showId, ({ layout, matrix }) =>
      layout.pools.map((zone, pool) => {
        const parties = [...matrix.allocations.values()].filter(
          (held) => !held.blocked && layout.poolOf(held.section) === pool,
        );
        const lengths = freeStretches(matrix, pool, WHOLE_SHOW).map(({ length }) => length);
        return {
          code: zone,
          seats: layout.poolSize(pool),
          taken: sumBy(parties, ({ size }) => size),
          free: sum(lengths),
          largestParty: Math.max(0, ...lengths),
        };
      }),
    );
  }

  private read<Answer>(showId: string, look: (state: StateOf<'show'>) => Answer): Promise<Answer> {
    return this.floor.read([showId], ({ view }) => look(inventoryNamed(view, showId, 'showId', 'show')));
  }
}
