import { Group, Select, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMemo, useState } from 'react';
import { mutate } from '../api/cache';
import { accepted } from '../api/client';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { ChartBarKind, TapeChartQuery } from '../generated/graphql';
import { ActionForm } from '../ui/action-form';
import { Dialog, DialogButton } from '../ui/dialog';
import { Facts } from '../ui/facts';
import { FieldRow } from '../ui/fields';
import { day, money, trip } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel, TextLink } from '../ui/page';
import { type Bar, PlaceGrid, type PlaceRow } from '../ui/place-grid';
import { Status, Tag, type Tone } from '../ui/status';
import { NightHeading, NightsPicker, useNights } from './nights';
import { addDays, daysBetween, type Property, type PropertyProps } from './property';
import { datesOf, nightsOf, roomsOf, stageOf, STAYS_OF_BOOKING } from './stay';
import { StayActions } from './stay-actions';

const TAPE_CHART = graphql(`
  query TapeChart($id: ID!, $from: Date!, $to: Date!) {
    property(id: $id) {
      tapeChart(from: $from, to: $to) {
        roomType
        room
        from
        to
        kind
        stay {
          bookingId
          position
          reference
          guest
        }
        block {
          id
          reason
        }
      }
    }
  }
`);
const BLOCK = graphql(`
  mutation BlockRoom($input: BlockRoomInput!) {
    blockRoom(input: $input) {
      __typename
      ... on Refusal {
        code
        message
      }
    }
  }
`);
const UNBLOCK = graphql(`
  mutation UnblockRoom($propertyId: ID!, $blockId: ID!) {
    unblockRoom(propertyId: $propertyId, blockId: $blockId) {
      id
    }
  }
`);

type ChartBar = NonNullable<TapeChartQuery['property']>['tapeChart'][number];

/** Each has a mark as well as a colour. */
const KINDS: Record<ChartBarKind, { label: string; mark: string; tone: Tone }> = {
  IN_HOUSE: { label: 'In house', mark: '●', tone: 'good' },
  PROMISED: { label: 'Promised', mark: '◆', tone: 'info' },
  PROVISIONAL: { label: 'May still move', mark: '○', tone: 'neutral' },
  OUT_OF_ORDER: { label: 'Out of order', mark: '×', tone: 'warning' },
};

export function TapeChart({ property }: PropertyProps) {
  const nights = useNights(property.today, [14, 30, 90]);
  const { from, to, dates } = nights;
  const query = useApi(TAPE_CHART, { id: property.id, from, to }, { keep: true });
  const [opened, open] = useState<ChartBar>();
  const bars = query.data?.property?.tapeChart;
  const rows = useMemo(() => rowsOf(property.roomTypes, bars ?? [], dates, open), [property.roomTypes, bars, dates]);
  const actions = (
    <>
      <NightsPicker nights={nights} />
      <DialogButton
        label="Out of order"
        title="Take a room out of order"
        size="xs"
        variant="default"
        permission="OPERATE"
      >
        <BlockForm property={property} />
      </DialogButton>
    </>
  );
  return (
    <Panel flush title="Rooms by night" about="Pick a stay to check it in, move it or extend it." actions={actions}>
      <Group gap="xs" px="md" pb="xs">
        {Object.values(KINDS).map(({ label, mark, tone }) => (
          <Tag key={label} tone={tone}>{`${mark} ${label}`}</Tag>
        ))}
      </Group>
      <Loaded query={query}>
        {() => (
          <PlaceGrid
            label="Tape chart"
            corner="Room"
            height="62vh"
            minColumnWidth={56}
            rows={rows}
            columns={dates.map((date) => (
              <NightHeading key={date} date={date} />
            ))}
          />
        )}
      </Loaded>
      {opened?.stay && <StayDialog {...opened.stay} onClose={() => open(undefined)} />}
      {opened?.block && (
        <Dialog title={`Room ${opened.room} is out of order`} width="md" onClose={() => open(undefined)}>
          <ActionForm
            submit="Put it back in order"
            run={() => mutate(UNBLOCK, { propertyId: property.id, blockId: opened.block?.id ?? '' })}
          >
            <Text>{`${trip({ from: day(opened.from), to: day(opened.to) })}: ${opened.block.reason}`}</Text>
          </ActionForm>
        </Dialog>
      )}
    </Panel>
  );
}

function rowsOf(
  types: Property['roomTypes'],
  bars: readonly ChartBar[],
  dates: readonly string[],
  open: (bar: ChartBar) => void,
): PlaceRow[] {
  const column = (date: string) => Math.max(0, Math.min(dates.length, daysBetween(dates[0], date)));
  const draw = (bar: ChartBar): Bar => {
    const { label, mark, tone } = KINDS[bar.kind];
    const name = bar.stay ? (bar.stay.guest ?? bar.stay.reference) : bar.block?.reason;
    const where = bar.room ? `Room ${bar.room}` : 'No room';
    const description = `${where}: ${name}, ${trip({ from: day(bar.from), to: day(bar.to) })}, ${label.toLowerCase()}`;
    return {
      from: column(bar.from),
      to: column(bar.to),
      text: `${mark} ${name}`,
      description,
      tone: bar.room ? tone : 'bad',
      open: () => open(bar),
    };
  };
  const byRoom = Map.groupBy(
    bars.filter(({ from, to }) => column(from) < column(to)),
    ({ room }) => room,
  );
  return types.flatMap(({ code, name, rooms }) => [
    ...rooms.map((room, at) => ({
      label: `${room} · ${name}`,
      first: at === 0,
      bars: (byRoom.get(room) ?? []).map(draw),
    })),
    ...inLanes((byRoom.get(null) ?? []).filter(({ roomType }) => roomType === code).map(draw)).map((lane) => ({
      label: 'Overbooked',
      bars: lane,
    })),
  ]);
}

function inLanes(bars: readonly Bar[]): Bar[][] {
  const lanes: Bar[][] = [];
  for (const bar of bars.toSorted((a, b) => a.from - b.from)) {
    const lane = lanes.find((taken) => taken[taken.length - 1].to <= bar.from);
    if (lane) lane.push(bar);
    else lanes.push([bar]);
  }
  return lanes;
}

function StayDialog({
  bookingId,
  position,
  reference,
  guest,
  onClose,
}: NonNullable<ChartBar['stay']> & { onClose: () => void }) {
  const query = useApi(STAYS_OF_BOOKING, { id: bookingId });
  const stay = query.data?.booking?.stays.find((one) => one.position === position);
  return (
    <Dialog title={guest ?? `Booking ${reference}`} onClose={onClose}>
      <Loaded query={query}>
        {() =>
          stay && (
            <Stack>
              <FieldRow>
                <Facts
                  of={{
                    Stay: `${datesOf(stay)}, ${nightsOf(stay)}`,
                    Room: roomsOf(stay),
                    Status: <Status of={stageOf(stay)} />,
                  }}
                />
                <Facts
                  of={{
                    Booking: <TextLink to={`/bookings/${bookingId}`}>{reference}</TextLink>,
                    'Sold as': `${stay.roomType} · ${stay.ratePlan}`,
                    Price: money(stay.price),
                  }}
                />
              </FieldRow>
              <StayActions stay={stay} look={{ variant: 'default', size: 'xs' }} />
            </Stack>
          )
        }
      </Loaded>
    </Dialog>
  );
}

function BlockForm({ property: { id, today, roomTypes } }: PropertyProps) {
  const form = useForm({ initialValues: { room: '', from: today, to: addDays(today, 1), reason: '' } });
  const block = async (values: typeof form.values, idempotencyKey: string) =>
    accepted((await mutate(BLOCK, { input: { ...values, propertyId: id, idempotencyKey } })).blockRoom);
  return (
    <ActionForm form={form} submit="Take it out of order" run={block} done="The room is off sale.">
      <FieldRow>
        <Select
          label="Room"
          required
          searchable
          data={roomTypes.map(({ name, rooms }) => ({ group: name, items: rooms }))}
          {...form.getInputProps('room')}
        />
        <TextInput type="date" label="First night" required min={today} {...form.getInputProps('from')} />
        <TextInput type="date" label="Back in order on" required min={form.values.from} {...form.getInputProps('to')} />
      </FieldRow>
      <TextInput label="Reason" required {...form.getInputProps('reason')} />
    </ActionForm>
  );
}
