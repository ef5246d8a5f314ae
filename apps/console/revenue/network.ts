import { graphql } from '../generated';
import type { NetworkQuery } from '../generated/graphql';
import type { InventoryTerms } from '../inventories/inventory';

export const NETWORK = graphql(`
  query Network($id: ID!) {
    network(id: $id) {
      id
      name
      status
      policy {
        name
        options
      }
      controls {
        version
        kind
        plannedAt
        replanAt
        pick {
          explanation
        }
        policy {
          name
        }
      }
      inventories {
        ...InventoryTerms
      }
    }
  }
`);

export const SET_POLICY = graphql(`
  mutation SetPolicy($input: SetPolicyInput!) {
    setPolicy(input: $input) {
      id
    }
  }
`);

export type Network = NonNullable<NetworkQuery['network']>;

/** What each tab of the revenue page is given: an inventory, and the network that it is planned in. */
export interface RevenueProps {
  readonly network: Network;
  readonly inventory: InventoryTerms;
}
