import { graphql } from '../generated';
import type { CoachTypesQuery } from '../generated/graphql';

export const COACH_TYPES = graphql(`
  query CoachTypes {
    coachTypes {
      code
      name
      class
      rows {
        names
        benches
      }
      attributes {
        name
        seats
      }
      seats {
        number
        row
        column
        attributes
      }
    }
  }
`);

export type CoachType = CoachTypesQuery['coachTypes'][number];
