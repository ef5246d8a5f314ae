import { graphql } from '../generated';
import type { InventoryKind, InventoryTermsFragment } from '../generated/graphql';
import { distinct } from '../ui/fields';
import { date, inWords } from '../ui/format';

/** What the pages that serve every kind of inventory need to know of one. */
export const INVENTORY_TERMS = graphql(`
  fragment InventoryTerms on Inventory {
    __typename
    id
    code
    currency
    timeZone
    ... on Property {
      roomTypes {
        code
      }
      ratePlans {
        code
      }
    }
    ... on Show {
      zones {
        code
      }
      fareFamilies {
        code
      }
    }
    ... on Departure {
      departsAt
      stops {
        code
        name
      }
      coaches {
        class
      }
      fareFamilies {
        code
      }
    }
  }
`);

export type InventoryTerms = InventoryTermsFragment;

interface Kind {
  readonly kind: InventoryKind;
  readonly path: string;
  readonly place: string;
  readonly segment: string;
}

const KINDS: Record<string, Kind> = {
  Departure: { kind: 'DEPARTURE', path: '/departures', place: 'seat', segment: 'leg' },
  Property: { kind: 'PROPERTY', path: '/properties', place: 'room', segment: 'night' },
  Show: { kind: 'SHOW', path: '/shows', place: 'seat', segment: 'show' },
};

export const kindOf = ({ __typename }: { __typename: string }) => KINDS[__typename];
export const pathOf = (inventory: { __typename: string; id: string }) => `${kindOf(inventory).path}/${inventory.id}`;

/** A train's code comes round every day, so its date goes with it. */
export function nameOf({ code, timeZone, departsAt }: { code: string; timeZone: string; departsAt?: string }): string {
  return departsAt ? `${code}, ${date(departsAt, timeZone)}` : code;
}

/** The choices that a form offers. Where a list is missing, the form takes free text. */
export function choicesIn(inventory: InventoryTerms) {
  if (inventory.__typename === 'Show') {
    return {
      stops: ['start', 'end'].map((end) => ({ value: end, label: inWords(end) })),
      classes: inventory.zones.map(({ code }) => code),
      families: inventory.fareFamilies.map(({ code }) => code),
    };
  }
  if (inventory.__typename === 'Property') {
    return {
      classes: inventory.roomTypes.map(({ code }) => code),
      families: inventory.ratePlans.map(({ code }) => code),
    };
  }
  if (inventory.__typename !== 'Departure') return {};
  return {
    stops: stopChoices(inventory.stops),
    classes: distinct(inventory.coaches.map((coach) => coach.class)),
    families: inventory.fareFamilies.map(({ code }) => code),
  };
}

/** A train may call at one station twice. */
export function stopChoices(stops: readonly { code: string; name: string }[]) {
  return [...new Map(stops.map(({ code, name }) => [code, { value: code, label: name }])).values()];
}

export function stopNames(stops: readonly { code: string; name: string }[]) {
  const names = new Map(stops.map(({ code, name }) => [code, name]));
  const nameOf = (code: string) => names.get(code) ?? code;
  return ({ from, to }: { from: string; to: string }) => ({ from: nameOf(from), to: nameOf(to) });
}
