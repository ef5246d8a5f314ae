import { Group, Select, Stack, Title } from '@mantine/core';
import { useApi } from '../api/hooks';
import type { DepartureProps } from '../departures/departure';
import { graphql } from '../generated';
import { stopChoices } from '../inventories/inventory';
import { useAddress } from '../ui/address';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { Detail, Panel } from '../ui/page';
import { SeatLegend, SeatPlan } from '../ui/seat-plan';

export const SEAT_MAP = graphql(`
  query SeatMap($departureId: ID!, $from: String!, $to: String!) {
    seatMap(departureId: $departureId, from: $from, to: $to) {
      pickable
      coaches {
        code
        class
        planned
        free
        seats {
          number
          row
          column
          attributes
          status
        }
      }
    }
  }
`);

export function SeatMap({ departure: { id, stops } }: DepartureProps) {
  const [{ from, to }, update] = useAddress({ from: stops[0].code, to: stops[stops.length - 1].code });
  const filters = (
    <>
      <Select
        label="From"
        size="xs"
        data={stopChoices(stops.slice(0, -1))}
        value={from}
        onChange={(from) => update({ from })}
      />
      <Select label="To" size="xs" data={stopChoices(stops.slice(1))} value={to} onChange={(to) => update({ to })} />
    </>
  );
  return (
    <Panel title="Seat map" about="A seat shows as free if it is free for the whole of this trip." actions={filters}>
      <Loaded query={useApi(SEAT_MAP, { departureId: id, from, to }, { keep: true })}>
        {({ seatMap: { pickable, coaches } }) => (
          <Stack>
            <SeatLegend />
            {!pickable && <Notice>Seats are not named yet, so only each coach's count tells what is left.</Notice>}
            {coaches.map(({ code, planned, free, seats, class: pool }) => (
              <div key={code}>
                <Group gap="xs" mb={4}>
                  <Title order={3}>Coach {code}</Title>
                  <Detail>
                    {pool} · {free} of {seats.length} free
                  </Detail>
                </Group>
                <SeatPlan label={`Coach ${code}`} seats={seats} shape={planned ? 'coach' : 'loose'} />
              </div>
            ))}
          </Stack>
        )}
      </Loaded>
    </Panel>
  );
}
