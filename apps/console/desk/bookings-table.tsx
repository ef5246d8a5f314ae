import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import type { BookingsQueryVariables } from '../generated/graphql';
import { PagedTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { dateTime, money } from '../ui/format';
import { Detail, TextLink } from '../ui/page';
import { Status } from '../ui/status';
import { itemsOf } from './booking';

const BOOKINGS = graphql(`
  query Bookings($inventoryId: ID, $reference: String, $name: String, $status: BookingStatus, $after: String) {
    page: bookings(
      inventoryId: $inventoryId
      reference: $reference
      name: $name
      status: $status
      first: 25
      after: $after
    ) {
      nextCursor
      nodes {
        ...BookingDetails
      }
    }
  }
`);

export function BookingsTable({ filter }: { filter: BookingsQueryVariables }) {
  return (
    <PagedTable
      label="Bookings"
      query={usePages(BOOKINGS, filter)}
      empty={
        <Empty title="No bookings">Bookings appear here as soon as they are made, at the desk or by a channel.</Empty>
      }
      columns={[
        {
          title: 'Booking',
          cell: ({ id, reference, contact, passengers }) => (
            <>
              <TextLink to={`/bookings/${id}`}>{reference}</TextLink>
              <Detail>{contact?.name ?? passengers[0]}</Detail>
            </>
          ),
        },
        {
          title: 'For',
          cell: (booking) =>
            itemsOf(booking).map(({ position, title, inventory, when, party }) => (
              <div key={position}>
                {title}
                <Detail>{[inventory.code, when, party].join(' · ')}</Detail>
              </div>
            )),
        },
        {
          title: 'Made',
          cell: ({ createdAt, channel }) => (
            <>
              {dateTime(createdAt)}
              <Detail>{channel}</Detail>
            </>
          ),
        },
        { title: 'Status', fit: true, cell: ({ status }) => <Status of={status} /> },
        { title: 'Total', end: true, cell: ({ total }) => money(total) },
      ]}
    />
  );
}
