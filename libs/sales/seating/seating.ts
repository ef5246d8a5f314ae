import { z } from 'zod';
import { code, optional, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import type { View } from '#libs/event-store/command';
import type { Sql } from '#libs/event-store/database';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import { readPersonalDetails } from '../bookings/contacts.js';
import type { Refusal } from '../selling/refusal.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import { inventoryNamed, type StateOf } from '../state/inventory-state.js';
import type { CoachTypes } from './coach-types.js';
import { disruptionInput, readDisruption } from './disruption-input.js';
import { manifestOf, passengersOf } from './manifest.js';
import { type Proposal, proposalOf } from './proposal.js';
import { rearrange } from './rearrange.js';
import { seatMap } from './seat-map.js';

const tripInput = z.object({ departureId: z.string(), from: code, to: code });
const manifestInput = z.object({ departureId: z.string(), coach: optional(code), stop: optional(code) });
const confirmationInput = z.object({ idempotencyKey: text(), token: text() });

const STALE: Refusal = {
  code: 'PROPOSAL_STALE',
  message: 'The re-seating would no longer be the one proposed, so nothing was changed. Ask for a new proposal.',
};

/** Who sits where on a departure: the seat map, the manifest, and re-seating after a disruption. */
export class Seating {
  constructor(
    private readonly sql: Sql,
    private readonly store: EventStore,
    private readonly floor: SalesFloor,
    private readonly coachTypes: CoachTypes,
  ) {}

  read<Answer>(departureId: string, look: (state: StateOf<'departure'>) => Answer): Promise<Answer> {
    return this.floor.read([departureId], ({ view }) =>
      look(inventoryNamed(view, departureId, 'departureId', 'departure')),
    );
  }

  map(raw: unknown) {
    const { departureId, from, to } = parseInput(tripInput, raw);
    return this.read(departureId, (state) => seatMap(state, state.offering.spanOf(from, to, '')));
  }

  async manifest(raw: unknown) {
    const input = parseInput(manifestInput, raw);
    const passengers = await this.read(input.departureId, (state) => passengersOf(state, input));
    return manifestOf(
      passengers,
      await readPersonalDetails(this.sql, [...new Set(passengers.map(({ bookingId }) => bookingId))]),
    );
  }

  async propose(raw: unknown): Promise<Proposal> {
    const { input, work } = await this.disruption(raw);
    return this.floor.read([input.departureId], ({ view }) => work(view).proposal);
  }

  /** Works the proposal out afresh, so a sale since then stands in the way only if it changes who goes where. */
  async apply(origin: Origin, raw: unknown, confirmation: unknown): Promise<Proposal | Refusal> {
    const { idempotencyKey, token } = parseInput(confirmationInput, confirmation);
    const { input, work } = await this.disruption(raw);
    return this.floor.execute<Proposal | Refusal>({
      origin,
      inventoryIds: [input.departureId],
      idempotency: this.store.idempotency(origin, idempotencyKey, 'applyDisruption', { input, token }),
      decide({ view }) {
        const { proposal, append } = work(view);
        return proposal.token === token ? { answer: proposal, appends: [append] } : { answer: STALE };
      },
    });
  }

  private async disruption(raw: unknown) {
    const input = parseInput(disruptionInput, raw);
    const types = await this.coachTypes.all();
    const work = (view: View) => {
      const state = inventoryNamed(view, input.departureId, 'departureId', 'departure');
      const event = rearrange(state, readDisruption(input, state, types, view.now));
      return { proposal: proposalOf(state, event), append: state.append(event) };
    };
    return { input, work };
  }
}
