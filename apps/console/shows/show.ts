import { graphql } from '../generated';
import type { ShowQuery } from '../generated/graphql';
import { counted } from '../ui/format';

export const SHOW = graphql(`
  query Show($id: ID!) {
    show(id: $id) {
      id
      code
      title
      venue
      currency
      timeZone
      startsAt
      cancelled
      spacing
      revenue {
        amount
        currency
      }
      zones {
        code
        seats
        taken
        free
        largestParty
      }
      fareFamilies {
        code
        name
        refundPercent
        exchangeFee {
          amount
        }
        deadlineMinutes
        advanceMinutes
      }
      prices {
        zone
        family
        price {
          amount
          currency
        }
      }
      network {
        status
        policy {
          name
        }
      }
    }
  }
`);

export type Show = NonNullable<ShowQuery['show']>;

export interface ShowProps {
  readonly show: Show;
}

export function total<Key extends string>(zones: readonly Record<Key, number>[], key: Key): number {
  return zones.reduce((sum, zone) => sum + zone[key], 0);
}

export const spacingInWords = (spacing: number) =>
  spacing ? `${counted(spacing, 'empty seat')} between parties` : 'No spacing';
