import { Group, SimpleGrid, Text } from '@mantine/core';
import { useParams } from 'react-router';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { ChangeSeatsButton } from '../seating/seat-picker';
import { stageOf } from '../properties/stay';
import { StayActions } from '../properties/stay-actions';
import { History } from '../setup/history';
import { DataTable } from '../ui/data-table';
import { IN_ROW } from '../ui/dialog';
import { Facts } from '../ui/facts';
import { dateTime, money } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { Detail, MissingPage, Page, Panel, TextLink } from '../ui/page';
import { Stat, Stats } from '../ui/stats';
import { Status } from '../ui/status';
import { type Booking, isLive, itemsOf } from './booking';
import { CancelButton, ConfirmHoldButton, EraseButton } from './booking-actions';

export const BOOKING = graphql(`
  query Booking($id: ID!) {
    booking(id: $id) {
      ...BookingDetails
      history {
        ...LoggedEvent
      }
    }
  }
`);

export default function BookingPage() {
  const { id = '' } = useParams();
  return (
    <Loaded query={useApi(BOOKING, { id })}>
      {({ booking }) =>
        booking ? (
          <Page
            title={`Booking ${booking.reference}`}
            tags={<Status of={booking.status} />}
            about={`Made ${dateTime(booking.createdAt)} through the ${booking.channel} channel`}
            actions={isLive(booking) && <CancelButton booking={booking} />}
          >
            {booking.status === 'HELD' && booking.heldUntil && (
              <Notice tone="warning" action={<ConfirmHoldButton booking={booking} />}>
                Held until {dateTime(booking.heldUntil)}. Unless it is confirmed by then, the places go back on sale.
              </Notice>
            )}
            <Stats>
              <Stat label="Total" value={money(booking.total)} />
              <Stat label="Paid, less refunds" value={money(booking.charged)}>
                {booking.paymentReference && `Payment ${booking.paymentReference}`}
              </Stat>
              <Stat label="Refunded" value={money(booking.refunded)} />
            </Stats>
            <Items booking={booking} />
            <SimpleGrid cols={{ base: 1, sm: 2 }} style={{ alignItems: 'start' }}>
              <Customer booking={booking} />
              <Panel title="History">
                <History entries={booking.history} currency={booking.total.currency} />
              </Panel>
            </SimpleGrid>
          </Page>
        ) : (
          <MissingPage title="There is no such booking" />
        )
      }
    </Loaded>
  );
}

function Items({ booking }: { booking: Booking }) {
  return (
    <Panel flush>
      <DataTable
        label="Items"
        rows={itemsOf(booking)}
        columns={[
          {
            title: 'For',
            cell: ({ title, inventory, when }) => (
              <>
                {title}
                <Detail>
                  <TextLink to={inventory.path}>{inventory.code}</TextLink> · {when}
                </Detail>
              </>
            ),
          },
          {
            title: 'Party',
            cell: ({ party, fare }) => (
              <>
                {party}
                <Detail>{fare}</Detail>
              </>
            ),
          },
          { title: 'Places', cell: ({ places }) => places },
          { title: 'Status', fit: true, cell: ({ status, stay }) => <Status of={stay ? stageOf(stay) : status} /> },
          { title: 'Price', end: true, cell: ({ price }) => money(price) },
          {
            cell: ({ journey, stay, status, position }) => (
              <Group gap={4} justify="flex-end">
                {stay && <StayActions stay={stay} look={IN_ROW} />}
                {journey && isLive(journey) && journey.seats.length > 0 && (
                  <ChangeSeatsButton bookingId={booking.id} journey={journey} />
                )}
                {journey && status === 'CONFIRMED' && (
                  <LinkButton
                    {...IN_ROW}
                    label="Exchange"
                    permission="SELL"
                    to={`/bookings/${booking.id}/exchange/${position}`}
                  />
                )}
              </Group>
            ),
          },
        ]}
      />
    </Panel>
  );
}

function Customer({ booking }: { booking: Booking }) {
  const { contact, passengers } = booking;
  const known = !!contact || passengers.length > 0;
  return (
    <Panel title="Customer" actions={known && <EraseButton booking={booking} />}>
      {!known && <Text c="dimmed">No personal details are kept for this booking.</Text>}
      <Facts of={{ Name: contact?.name, Email: contact?.email, Phone: contact?.phone, Party: passengers.join(', ') }} />
    </Panel>
  );
}
