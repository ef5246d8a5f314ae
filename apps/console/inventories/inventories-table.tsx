import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import { MethodTitle } from '../revenue/methods';
import { PagedTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { money, percent } from '../ui/format';
import { Detail, TextLink } from '../ui/page';
import { Meter } from '../ui/stats';
import { Status } from '../ui/status';
import { nameOf } from './inventory';
import type { InventoryName } from './inventory-link';

const SUMMARIES = graphql(`
  query InventorySummaries($search: String, $first: Int, $after: String) {
    page: inventories(search: $search, first: $first, after: $after) {
      nextCursor
      nodes {
        loadFactor
        inventory {
          ...InventoryName
        }
        revenue {
          amount
          currency
        }
        outlook {
          loadFactor
          revenue {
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
  }
`);

export function InventoriesTable({
  search,
  first,
  linkTo,
}: {
  search?: string;
  first: number;
  linkTo: (inventory: InventoryName) => string;
}) {
  return (
    <PagedTable
      label="On sale"
      query={usePages(SUMMARIES, { search: search || null, first })}
      empty={<Empty title="Nothing is on sale">Departures, properties and shows appear here until they start.</Empty>}
      columns={[
        {
          title: 'On sale',
          cell: ({ inventory }) => (
            <>
              <TextLink to={linkTo(inventory)}>{nameOf(inventory)}</TextLink>
              <Detail>{inventory.__typename}</Detail>
            </>
          ),
        },
        {
          title: 'Load',
          fit: true,
          cell: ({ loadFactor, outlook }) => (
            <>
              <Meter share={loadFactor} />
              {outlook && <Detail>{percent(outlook.loadFactor)} forecast</Detail>}
            </>
          ),
        },
        {
          title: 'Revenue',
          end: true,
          cell: ({ revenue, outlook }) => (
            <>
              {money(revenue)}
              {outlook && <Detail>{money(outlook.revenue)} forecast</Detail>}
            </>
          ),
        },
        {
          title: 'Policy',
          cell: ({ network }) => (
            <>
              <MethodTitle name={network.policy.name} />{' '}
              {network.status !== 'CURRENT' && <Status of={network.status} />}
            </>
          ),
        },
      ]}
    />
  );
}
