import { Text } from '@mantine/core';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { DataTable } from '../ui/data-table';
import { IN_ROW } from '../ui/dialog';
import { counted, date } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Detail, Panel, TextLink } from '../ui/page';
import { Status } from '../ui/status';
import { NightsPicker, useNights } from './nights';
import { nameIn, type PropertyProps } from './property';
import { datesOf, nightsOf, roomsOf, stageOf, type Stay } from './stay';
import { StayActions } from './stay-actions';

const STAYS_ON = graphql(`
  query StaysOn($id: ID!, $date: Date!) {
    property(id: $id) {
      stays(date: $date) {
        ...StayDetails
      }
    }
  }
`);

export function Arrivals({ property }: PropertyProps) {
  const nights = useNights(property.today, [1]);
  const { from: day } = nights;
  const query = useApi(STAYS_ON, { id: property.id, date: day }, { keep: true });
  const list = (title: string, stays: readonly Stay[], picker?: boolean) => (
    <Panel
      flush
      title={title}
      about={`${counted(stays.length, 'stay')} on ${date(day)}`}
      actions={picker && <NightsPicker nights={nights} />}
    >
      <DataTable
        label={title}
        rows={stays.map((stay) => ({ ...stay, id: `${stay.bookingId}/${stay.position}` }))}
        empty={
          <Text c="dimmed" px="md" pb="md">
            None.
          </Text>
        }
        columns={[
          {
            title: 'Guest',
            cell: ({ bookingId, guest, reference }) => (
              <>
                <TextLink to={`/bookings/${bookingId}`}>{guest ?? reference}</TextLink>
                {guest && <Detail>{reference}</Detail>}
              </>
            ),
          },
          {
            title: 'Stay',
            fit: true,
            cell: (stay) => (
              <>
                {datesOf(stay)}
                <Detail>{nightsOf(stay)}</Detail>
              </>
            ),
          },
          {
            title: 'Room',
            cell: (stay) => (
              <>
                {roomsOf(stay)}
                <Detail>{`${stay.rooms} × ${nameIn(property.roomTypes, stay.roomType)}`}</Detail>
              </>
            ),
          },
          { title: 'Status', fit: true, cell: (stay) => <Status of={stageOf(stay)} /> },
          { cell: (stay) => <StayActions stay={stay} look={IN_ROW} brief /> },
        ]}
      />
    </Panel>
  );
  return (
    <Loaded query={query}>
      {(data) => {
        const stays = data.property?.stays ?? [];
        return (
          <>
            {list(
              'Arrivals',
              stays.filter(({ arrival }) => arrival === day),
              true,
            )}
            {list(
              'Departures',
              stays.filter(({ departure }) => departure === day),
            )}
            {list(
              'Staying on',
              stays.filter(({ arrival, departure }) => arrival < day && day < departure),
            )}
          </>
        );
      }}
    </Loaded>
  );
}
