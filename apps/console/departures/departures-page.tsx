import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import { LocalStart, useUpcoming } from '../inventories/upcoming';
import { PagedTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { money, trip } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Detail, Page, Panel, TextLink } from '../ui/page';
import { Meter } from '../ui/stats';
import { Tag } from '../ui/status';
import { ASSIGNMENTS, loadFactor } from './departure';

const DEPARTURES = graphql(`
  query Departures($from: DateTime, $search: String, $after: String) {
    page: departures(from: $from, search: $search, first: 25, after: $after) {
      nextCursor
      nodes {
        id
        code
        line
        timeZone
        departsAt
        cancelled
        assignment
        revenue {
          amount
          currency
        }
        stops {
          name
        }
        legs {
          capacity
          free
        }
      }
    }
  }
`);

export default function DeparturesPage() {
  const { filters, variables } = useUpcoming('Search by train or line');
  const departures = usePages(DEPARTURES, variables);
  return (
    <Page
      title="Departures"
      about="Times are local to each train."
      actions={<LinkButton label="Add departures" to="/departures/new" permission="MANAGE_INVENTORY" />}
    >
      <Panel flush actions={filters}>
        <PagedTable
          label="Departures"
          query={departures}
          empty={<Empty title="No departures">None matches from this date on. Add one, or import a timetable.</Empty>}
          columns={[
            {
              title: 'Train',
              cell: ({ id, code, line, cancelled }) => (
                <>
                  <TextLink to={`/departures/${id}`}>{code}</TextLink> {cancelled && <Tag tone="bad">Cancelled</Tag>}
                  <Detail>{line}</Detail>
                </>
              ),
            },
            {
              title: 'Leaves',
              fit: true,
              cell: ({ departsAt, timeZone }) => <LocalStart at={departsAt} timeZone={timeZone} />,
            },
            {
              title: 'Route',
              cell: ({ stops, assignment }) => (
                <>
                  {trip({ from: stops[0].name, to: stops[stops.length - 1].name })}
                  <Detail>{ASSIGNMENTS[assignment].label}</Detail>
                </>
              ),
            },
            { title: 'Load', fit: true, cell: ({ legs }) => <Meter share={loadFactor(legs)} /> },
            { title: 'Revenue', end: true, cell: ({ revenue }) => money(revenue) },
          ]}
        />
      </Panel>
    </Page>
  );
}
