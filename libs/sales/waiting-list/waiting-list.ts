import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { orDefault, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { EventStore } from '#libs/event-store/event-store';
import type { Caller } from '../bookings/booking-desk.js';
import { contactAttachments, contactInput } from '../bookings/contacts.js';
import { itemsInput, wishesOf } from '../selling/items-input.js';
import type { Refusal } from '../selling/refusal.js';
import { holdMinutes } from '../selling/sales.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import { type InventoryState, inventoryNamed } from '../state/inventory-state.js';
import type { WaitingParty } from './waiting-party.js';

const MOST_WAITING = 500;

const joinInput = z.object({
  idempotencyKey: text(),
  ...itemsInput.shape,
  ...contactInput.shape,
  holdMinutes: orDefault(holdMinutes, 24 * 60),
});

export interface WaitingListEntry extends WaitingParty {
  readonly inventoryId: string;
  readonly origin: string;
  readonly destination: string;
  /** From 1. */
  readonly turn: number;
}

export class WaitingList {
  constructor(
    private readonly store: EventStore,
    private readonly floor: SalesFloor,
  ) {}

  async join(caller: Caller, raw: unknown): Promise<WaitingListEntry | Refusal> {
    const input = parseInput(joinInput, raw);
    const [wish, extra] = wishesOf(input);
    if (extra) throw new InputError(extra.field, 'a party waits for one trip at a time');
    const id = uuid();
    const answer = await this.floor.execute<WaitingListEntry | Refusal>({
      origin: caller,
      inventoryIds: [wish.inventoryId],
      idempotency: this.store.idempotency(caller, input.idempotencyKey, 'joinWaitingList', input),
      decide({ view }) {
        const { state, from, to, size, fares, preferences, picked } = wish.resolve(view);
        if (picked) throw new InputError(`${wish.field}.seats`, 'cannot be picked by a party that waits');
        const { cancelled, waiting } = state.terms;
        const refuse = (message: string) => ({ answer: { code: 'SALES_CLOSED', message } as const });
        if (cancelled || fares.every(({ closesAt }) => view.now >= closesAt)) return refuse('Sales have closed.');
        if (waiting.length >= MOST_WAITING) return refuse(`The waiting list is full, at ${MOST_WAITING} parties.`);
        const wanted = {
          from,
          to,
          size,
          preferences,
          pool: fares[0].pool,
          families: fares.map(({ family }) => family.code),
        };
        const party = { id, channel: caller.channel, ...wanted, joinedAt: view.now, holdMinutes: input.holdMinutes };
        return {
          answer: entryOf(state, party, waiting.length),
          appends: [state.append({ type: 'WaitingListJoined', party })],
          attachments: contactAttachments(id, input),
        };
      },
    });
    await this.floor.settle(wish.inventoryId);
    return answer;
  }

  /** Says whether the party was still waiting. */
  leave(caller: Caller, inventoryId: string, partyId: string): Promise<boolean> {
    return this.floor.execute({
      origin: caller,
      inventoryIds: [inventoryId],
      decide({ view }) {
        const state = inventoryNamed(view, inventoryId, 'inventoryId');
        if (!entriesOf(state, caller).some(({ id }) => id === partyId)) return { answer: false };
        return { answer: true, appends: [state.append({ type: 'WaitingListLeft', partyId, cause: 'WITHDRAWN' })] };
      },
    });
  }

  entries(caller: Caller, inventoryId: string): Promise<WaitingListEntry[]> {
    return this.floor.read([inventoryId], ({ view }) =>
      entriesOf(inventoryNamed(view, inventoryId, 'inventoryId'), caller),
    );
  }
}

function entriesOf(state: InventoryState, { onlyChannel }: Caller): WaitingListEntry[] {
  const entries = state.terms.waiting.map((party, ahead) => entryOf(state, party, ahead));
  return entries.filter(({ channel }) => channel === (onlyChannel ?? channel));
}

function entryOf({ id, offering }: InventoryState, party: WaitingParty, ahead: number): WaitingListEntry {
  return {
    ...party,
    inventoryId: id,
    origin: offering.labelOf(party.from),
    destination: offering.labelOf(party.to),
    turn: ahead + 1,
  };
}
