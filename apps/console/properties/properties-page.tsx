import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import { MethodTitle } from '../revenue/methods';
import { PagedTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { counted, money, number } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Detail, Page, Panel, TextLink } from '../ui/page';

const PROPERTIES = graphql(`
  query Properties($after: String) {
    page: properties(after: $after) {
      nextCursor
      nodes {
        id
        code
        name
        timeZone
        roomTypes {
          rooms
        }
        revenue {
          amount
          currency
        }
        network {
          policy {
            name
          }
        }
      }
    }
  }
`);

export default function PropertiesPage() {
  return (
    <Page
      title="Properties"
      actions={<LinkButton label="Add a property" to="/properties/new" permission="MANAGE_INVENTORY" />}
    >
      <Panel flush>
        <PagedTable
          label="Properties"
          query={usePages(PROPERTIES, {})}
          empty={
            <Empty title="There are no properties yet">
              Add one with its rooms and rates, and it is on sale at once.
            </Empty>
          }
          columns={[
            {
              title: 'Property',
              cell: ({ id, name, code, timeZone }) => (
                <>
                  <TextLink to={`/properties/${id}`}>{name}</TextLink>
                  <Detail>{`${code} · ${timeZone}`}</Detail>
                </>
              ),
            },
            {
              title: 'Rooms',
              cell: ({ roomTypes }) =>
                `${number(roomTypes.flatMap(({ rooms }) => rooms).length)} in ${counted(roomTypes.length, 'type')}`,
            },
            { title: 'Policy', cell: ({ network }) => <MethodTitle name={network.policy.name} /> },
            { title: 'Revenue', end: true, cell: ({ revenue }) => money(revenue) },
          ]}
        />
      </Panel>
    </Page>
  );
}
