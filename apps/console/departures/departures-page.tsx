import { TextInput } from '@mantine/core';
import { DateTime } from 'luxon';
import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import { useAddress } from '../ui/address';
import { PagedTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { SearchField } from '../ui/fields';
import { date, money, time, trip } from '../ui/format';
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
  const [{ search, from }, update] = useAddress({ search: '', from: DateTime.now().toISODate() });
  const departures = usePages(DEPARTURES, { search: search || null, from: DateTime.fromISO(from).toISO() });
  const filters = (
    <>
      <SearchField label="Search by train or line" value={search} onSearch={(search) => update({ search })} />
      <TextInput
        type="date"
        aria-label="From date"
        defaultValue={from}
        onChange={({ target }) => update({ from: target.value })}
      />
    </>
  );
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
              cell: ({ departsAt, timeZone }) => (
                <>
                  {date(departsAt, timeZone)}
                  <Detail>{time(departsAt, timeZone)}</Detail>
                </>
              ),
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
