import { graphql } from '../generated';
import type { VenuesQuery } from '../generated/graphql';
import { distinct } from '../ui/fields';

export const VENUES = graphql(`
  query Venues {
    venues {
      code
      name
      timeZone
      seats
      sections {
        zone
      }
    }
  }
`);

export type Venue = VenuesQuery['venues'][number];

export const zonesOf = ({ sections }: Venue) => distinct(sections.map(({ zone }) => zone));
