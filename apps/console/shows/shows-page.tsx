import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import { LocalStart, useUpcoming } from '../inventories/upcoming';
import { PagedTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { money } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Detail, Page, Panel, TextLink } from '../ui/page';
import { Meter } from '../ui/stats';
import { Tag } from '../ui/status';
import { NewShow } from './new-show';
import { spacingInWords, total } from './show';

const SHOWS = graphql(`
  query Shows($from: DateTime, $search: String, $after: String) {
    page: shows(from: $from, search: $search, first: 25, after: $after) {
      nextCursor
      nodes {
        id
        code
        title
        venue
        timeZone
        startsAt
        cancelled
        spacing
        revenue {
          amount
          currency
        }
        zones {
          seats
          taken
        }
      }
    }
  }
`);

export default function ShowsPage() {
  const { filters, variables } = useUpcoming('Search by title or code');
  const shows = usePages(SHOWS, variables);
  const actions = (
    <>
      <LinkButton label="Venues" to="/venues" variant="default" />
      <DialogButton label="New show" permission="MANAGE_INVENTORY">
        <NewShow />
      </DialogButton>
    </>
  );
  return (
    <Page title="Shows" about="Times are local to each venue." actions={actions}>
      <Panel flush actions={filters}>
        <PagedTable
          label="Shows"
          query={shows}
          empty={
            <Empty title="No shows">None matches from this date on. Set up a venue, and then add a show in it.</Empty>
          }
          columns={[
            {
              title: 'Show',
              cell: ({ id, code, title, cancelled }) => (
                <>
                  <TextLink to={`/shows/${id}`}>{title}</TextLink> {cancelled && <Tag tone="bad">Cancelled</Tag>}
                  {code !== title && <Detail>{code}</Detail>}
                </>
              ),
            },
            {
              title: 'Starts',
              fit: true,
              cell: ({ startsAt, timeZone }) => <LocalStart at={startsAt} timeZone={timeZone} />,
            },
            {
              title: 'Venue',
              cell: ({ venue, spacing }) => (
                <>
                  {venue}
                  <Detail>{spacingInWords(spacing)}</Detail>
                </>
              ),
            },
            {
              title: 'Occupancy',
              fit: true,
              cell: ({ zones }) => <Meter share={total(zones, 'taken') / total(zones, 'seats')} />,
            },
            { title: 'Revenue', end: true, cell: ({ revenue }) => money(revenue) },
          ]}
        />
      </Panel>
    </Page>
  );
}
