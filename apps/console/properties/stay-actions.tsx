import { Group, MultiSelect, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { mutate } from '../api/cache';
import { accepted } from '../api/client';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { ActionButton, ConfirmButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { DialogButton, type Opener } from '../ui/dialog';
import { counted, money } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { notifyDone } from '../ui/notice';
import { addDays, daysBetween } from './property';
import type { Stay } from './stay';

export const STAY_ANSWER = graphql(`
  fragment StayAnswer on StayResult {
    ... on Booking {
      stays {
        position
        roomNumbers
      }
    }
    ... on Refusal {
      code
      message
    }
  }
`);
const CHECK_IN = graphql(`
  mutation CheckIn($input: CheckInInput!) {
    answer: checkIn(input: $input) {
      ...StayAnswer
    }
  }
`);
const ASSIGN = graphql(`
  mutation AssignRooms($input: AssignRoomsInput!) {
    answer: assignRooms(input: $input) {
      ...StayAnswer
    }
  }
`);
const CHECK_OUT = graphql(`
  mutation CheckOut($input: CheckOutInput!) {
    answer: checkOut(input: $input) {
      ...StayAnswer
    }
  }
`);
const NO_SHOW = graphql(`
  mutation NoShow($input: MarkNoShowInput!) {
    answer: markNoShow(input: $input) {
      ...StayAnswer
    }
  }
`);
const TURN_AWAY = graphql(`
  mutation TurnAway($input: TurnAwayInput!) {
    answer: turnAway(input: $input) {
      ...StayAnswer
    }
  }
`);
const EXTEND = graphql(`
  mutation ExtendStay($input: ExtendStayInput!) {
    answer: extendStay(input: $input) {
      ... on Booking {
        stays {
          position
          price {
            amount
            currency
          }
        }
      }
      ... on Refusal {
        code
        message
      }
    }
  }
`);

const ROOMS = graphql(`
  query RoomsInUse($id: ID!, $from: Date!, $to: Date!) {
    property(id: $id) {
      roomTypes {
        code
        name
        rooms
      }
      tapeChart(from: $from, to: $to) {
        room
        kind
      }
    }
  }
`);

const named = ({ bookingId, position }: Stay, idempotencyKey: string) => ({ bookingId, position, idempotencyKey });

/** What the front desk can do with a stay as it stands. With `brief`, only what the day calls for. */
export function StayActions({ stay, look, brief }: { stay: Stay; look: Omit<Opener, 'label'>; brief?: boolean }) {
  const {
    status,
    progress,
    arrival,
    departure,
    property: { today },
  } = stay;
  if (status !== 'CONFIRMED' || (progress !== 'EXPECTED' && progress !== 'IN_HOUSE')) return null;
  const [inHouse, due] = [progress === 'IN_HOUSE', progress === 'EXPECTED' && arrival <= today];
  const desk = { ...look, permission: 'OPERATE' } as const;
  const end = (operation: typeof CHECK_OUT) => async (key: string) =>
    accepted((await mutate(operation, { input: named(stay, key) })).answer);
  return (
    <Group gap={brief ? 0 : 6} justify="flex-end" wrap={brief ? 'nowrap' : undefined}>
      {due && (
        <DialogButton {...desk} label="Check in" width="md">
          <RoomsForm stay={stay} checkIn />
        </DialogButton>
      )}
      {inHouse && departure <= today && (
        <ActionButton {...desk} label="Check out" run={end(CHECK_OUT)} done="The guest has checked out." />
      )}
      {!(inHouse && departure <= today) && (
        <DialogButton {...desk} label={inHouse ? 'Move' : 'Assign room'} width="md">
          <RoomsForm stay={stay} />
        </DialogButton>
      )}
      {(inHouse || !brief) && (
        <DialogButton {...look} permission="SELL" label="Extend" width="md">
          <ExtendForm stay={stay} />
        </DialogButton>
      )}
      {inHouse && departure > today && (
        <ConfirmButton {...desk} label="Check out early" run={end(CHECK_OUT)} done="The guest has checked out.">
          The remaining nights go back on sale, and are refunded as far as the rate plan allows.
        </ConfirmButton>
      )}
      {due && (
        <ConfirmButton {...desk} label="No-show" run={end(NO_SHOW)} done="The stay is marked as a no-show.">
          All its nights go back on sale, and nothing is refunded.
        </ConfirmButton>
      )}
      {due && !brief && (
        <ConfirmButton {...desk} label="Turn away" run={end(TURN_AWAY)} done="The stay is refunded.">
          For a guest for whom no room is left. The whole {money(stay.price)} is refunded.
        </ConfirmButton>
      )}
      {!inHouse && !brief && (
        <LinkButton
          {...look}
          label="Change dates"
          permission="SELL"
          to={`/bookings/${stay.bookingId}/stays/${stay.position}`}
        />
      )}
    </Group>
  );
}

function RoomsForm({ stay, checkIn }: { stay: Stay; checkIn?: boolean }) {
  const { id, today } = stay.property;
  const moving = stay.progress === 'IN_HOUSE';
  const form = useForm({ initialValues: { rooms: moving ? [] : stay.roomNumbers } });
  const from = addDays(
    stay.departure,
    -Math.max(1, Math.min(daysBetween(stay.arrival, stay.departure), daysBetween(today, stay.departure))),
  );
  const house = useApi(ROOMS, { id, from, to: addDays(from, Math.min(120, daysBetween(from, stay.departure))) }).data
    ?.property;
  const fixed = new Set(house?.tapeChart.flatMap(({ room, kind }) => (kind === 'PROVISIONAL' ? [] : room)));
  const choices = (house?.roomTypes ?? []).map(({ code, name, rooms }) => ({
    group: code === stay.roomType ? `${name} (as booked)` : name,
    items: rooms.filter((room) => !fixed.has(room) || stay.roomNumbers.includes(room)),
  }));

  async function run({ rooms }: typeof form.values, key: string) {
    const input = { ...named(stay, key), rooms: rooms.length > 0 ? rooms : null };
    const { stays } = accepted((await mutate(checkIn ? CHECK_IN : ASSIGN, { input })).answer);
    const given = stays.find(({ position }) => position === stay.position)?.roomNumbers.join(', ');
    notifyDone(
      given
        ? `${checkIn ? 'Checked in to' : moving ? 'Moved to' : 'Promised'} room ${given}.`
        : 'No room is promised now.',
    );
  }
  const ifBlank = checkIn ? 'Leave it empty for the best that is free.' : 'Leave it empty to promise none.';
  return (
    <ActionForm form={form} submit={checkIn ? 'Check in' : moving ? 'Move' : 'Assign'} run={run}>
      <Text>
        {stay.guest ?? stay.reference} has {counted(stay.rooms, 'room')}. Another type changes nothing in the price.
      </Text>
      <MultiSelect
        label="Room"
        description={moving ? undefined : ifBlank}
        required={moving && form.values.rooms.length === 0}
        searchable
        data={choices}
        {...form.getInputProps('rooms')}
        onChange={(rooms) => form.setFieldValue('rooms', rooms.slice(-stay.rooms))}
        dropdownOpened={form.values.rooms.length === stay.rooms && form.isDirty() ? false : undefined}
      />
    </ActionForm>
  );
}

function ExtendForm({ stay }: { stay: Stay }) {
  const earliest = addDays(stay.departure, 1);
  const form = useForm({ initialValues: { departure: earliest } });
  async function run({ departure }: typeof form.values, key: string) {
    const { stays } = accepted((await mutate(EXTEND, { input: { ...named(stay, key), departure } })).answer);
    const extended = stays.find(({ position }) => position === stay.position);
    if (extended) notifyDone(`The stay is extended, and now costs ${money(extended.price)}.`);
  }
  return (
    <ActionForm form={form} submit="Extend" run={run}>
      <TextInput
        type="date"
        label="New departure"
        description="The added nights are at today's prices, in the same room."
        required
        min={earliest}
        {...form.getInputProps('departure')}
      />
    </ActionForm>
  );
}
