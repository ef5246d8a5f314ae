import type { Need } from '#libs/inventory/need';
import type { Allotment, Override } from '../overrides/override.js';
import { propertyAfter } from '../properties/events.js';
import type { Block } from '../seating/block.js';
import type { WaitingParty } from '../waiting-list/waiting-party.js';
import type { Definition, DefinitionOf, InventoryEvent } from './events.js';

/** All that is known of an inventory apart from who holds its places. Plain data, replaced rather than changed. */
export interface Terms {
  readonly definition: Definition;
  readonly networkId: string;
  readonly cancelled: boolean;
  readonly finalised: boolean;
  /** When the layout last changed. Controls that were planned before then do not fit it. */
  readonly relaidAt?: number;
  readonly overrides: readonly Override[];
  readonly allotments: readonly Allotment[];
  readonly blocks: readonly Block[];
  readonly waiting: readonly WaitingParty[];
  /** Something changed that may let a waiting or unseated party in. */
  readonly waitingListDue: boolean;
  /** Parties proved not to fit, which stays true until places are given back. */
  readonly noRoom: readonly Need[];
}

export function openingTerms(id: string, definition: Definition): Terms {
  const lists = { overrides: [], allotments: [], blocks: [], waiting: [], noRoom: [] };
  return { definition, networkId: id, cancelled: false, finalised: false, waitingListDue: false, ...lists };
}

export function termsAfter(terms: Terms, event: InventoryEvent, at: number): Terms {
  switch (event.type) {
    case 'FaresSet':
      return reopened({ ...terms, definition: { ...terms.definition, ...event.tariff } as Definition });
    case 'PropertyChanged':
    case 'RatesSet':
    case 'ShowRatesEstimated':
      return reopened({ ...terms, definition: propertyAfter(terms.definition as DefinitionOf<'property'>, event, at) });
    case 'InventoryCancelled':
      return { ...terms, cancelled: true, waiting: [], waitingListDue: false };
    case 'AssignmentFinalised':
      return { ...terms, finalised: true };
    case 'PlacesRearranged': {
      const { sections, blocks } = event;
      const relaid = sections && { definition: { ...terms.definition, sections }, relaidAt: at };
      return termsAfterRelease({ ...terms, ...relaid, blocks });
    }
    case 'NoRoomProved':
      return { ...terms, noRoom: [...terms.noRoom, event.need] };
    case 'NetworkJoined':
      return { ...terms, networkId: event.networkId };
    case 'OverrideSet':
      return reopened({
        ...terms,
        overrides: [...terms.overrides.filter(({ expiresAt }) => expiresAt > at), event.override],
      });
    case 'OverrideLifted':
      return reopened({ ...terms, overrides: terms.overrides.filter(({ id }) => id !== event.overrideId) });
    case 'AllotmentSet': {
      const { allotment } = event;
      const others = terms.allotments.filter(
        ({ channel, pool }) => channel !== allotment.channel || pool !== allotment.pool,
      );
      return reopened({ ...terms, allotments: allotment.places > 0 ? [...others, allotment] : others });
    }
    case 'WaitingListJoined':
      return reopened({ ...terms, waiting: [...terms.waiting, event.party] });
    case 'WaitingListLeft':
      return { ...terms, waiting: terms.waiting.filter(({ id }) => id !== event.partyId) };
    case 'WaitingListChecked':
      return { ...terms, waitingListDue: false };
    default:
      return terms;
  }
}

export function termsAfterRelease(terms: Terms): Terms {
  return reopened(terms.noRoom.length > 0 ? { ...terms, noRoom: [] } : terms);
}

function reopened(terms: Terms): Terms {
  return terms.waiting.length > 0 ? { ...terms, waitingListDue: true } : terms;
}
