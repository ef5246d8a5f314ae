import { Group, Select, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { mutate } from '../api/cache';
import { accepted } from '../api/client';
import { useApi } from '../api/hooks';
import type { Journey } from '../desk/booking';
import { graphql } from '../generated';
import { ActionForm } from '../ui/action-form';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { SeatLegend, SeatPlan, toggled } from '../ui/seat-plan';
import { SEAT_MAP } from './seat-map';

const CHANGE_SEATS = graphql(`
  mutation ChangeSeats($input: ChangeSeatsInput!) {
    changeSeats(input: $input) {
      __typename
      ... on Refusal {
        code
        message
      }
    }
  }
`);

export interface Pick {
  readonly coach: string;
  readonly seats: string[];
}

interface Props {
  readonly ride: { readonly departureId: string; readonly from: string; readonly to: string };
  readonly pool?: string | null;
  readonly partySize: number;
  /** The party's own seats, which it may keep. */
  readonly held?: Pick;
  readonly value?: Pick;
  readonly onChange: (pick: Pick) => void;
}

export function SeatPicker({ ride: { departureId, from, to }, pool, partySize, held, value, onChange }: Props) {
  return (
    <Loaded query={useApi(SEAT_MAP, { departureId, from, to })}>
      {({ seatMap }) => {
        const coaches = seatMap.coaches.filter((coach) => coach.class === pool);
        const coach =
          coaches.find(({ code }) => code === value?.coach) ??
          coaches.find(({ free }) => free >= partySize) ??
          coaches.at(0);
        if (!seatMap.pickable || !coach)
          return <Notice>On this train, seats are named shortly before departure.</Notice>;
        const picked = value?.seats ?? [];
        const own = held?.coach === coach.code ? held.seats : [];
        return (
          <Stack gap="xs">
            <Group align="flex-end" justify="space-between">
              <Select
                label="Coach"
                data={coaches.map(({ code, free }) => ({ value: code, label: `Coach ${code}, ${free} free` }))}
                value={coach.code}
                onChange={(code) => code && onChange({ coach: code, seats: [] })}
              />
              <SeatLegend />
            </Group>
            <SeatPlan
              label={`Seats of coach ${coach.code}`}
              shape={coach.planned ? 'coach' : 'loose'}
              seats={coach.seats.map((seat) => (own.includes(seat.number) ? { ...seat, status: 'FREE' } : seat))}
              picked={picked}
              onPick={({ number }) => onChange({ coach: coach.code, seats: toggled(picked, number, partySize) })}
            />
            <Text role="status">
              {picked.length} of {partySize} picked{picked.length > 0 && `: ${picked.join(', ')}`}
            </Text>
          </Stack>
        );
      }}
    </Loaded>
  );
}

export function ChangeSeatsButton(props: { bookingId: string; journey: Journey }) {
  return (
    <DialogButton {...IN_ROW} label="Change seats" permission="SELL" width={960}>
      <ChangeSeatsForm {...props} />
    </DialogButton>
  );
}

function ChangeSeatsForm({ bookingId, journey }: { bookingId: string; journey: Journey }) {
  const { departure, from, to, position, partySize, coach, seats } = journey;
  const held = { coach: coach ?? '', seats: seats.map(({ number }) => number) };
  const [pick, setPick] = useState(held);
  async function change(_: object, idempotencyKey: string) {
    accepted((await mutate(CHANGE_SEATS, { input: { idempotencyKey, bookingId, position, ...pick } })).changeSeats);
  }
  return (
    <ActionForm
      submit="Move to these seats"
      run={change}
      done="The seats are changed."
      disabled={pick.seats.length !== partySize}
    >
      <SeatPicker
        ride={{ departureId: departure.id, from, to }}
        pool={journey.class}
        partySize={partySize}
        held={held}
        value={pick}
        onChange={setPick}
      />
    </ActionForm>
  );
}
