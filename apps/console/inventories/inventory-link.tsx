import { graphql } from '../generated';
import type { InventoryNameFragment } from '../generated/graphql';
import { TextLink } from '../ui/page';
import { nameOf, pathOf } from './inventory';

export const INVENTORY_NAME = graphql(`
  fragment InventoryName on Inventory {
    __typename
    id
    code
    currency
    timeZone
    ... on Departure {
      departsAt
    }
  }
`);

export type InventoryName = InventoryNameFragment;

export function InventoryLink({ inventory }: { inventory: InventoryName }) {
  return <TextLink to={pathOf(inventory)}>{nameOf(inventory)}</TextLink>;
}

/** What a job or an event is about, if that is an inventory. */
export function SubjectLink({ inventory }: { inventory: InventoryName | null }) {
  return inventory && <InventoryLink inventory={inventory} />;
}
