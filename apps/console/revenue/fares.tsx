import { Group, NumberInput, Select, Stack, Text, TextInput, UnstyledButton } from '@mantine/core';
import { DateTime } from 'luxon';
import { useState } from 'react';
import { useApi } from '../api/hooks';
import { fareName } from '../desk/booking';
import { graphql } from '../generated';
import type { FareStatusesQuery } from '../generated/graphql';
import { choicesIn } from '../inventories/inventory';
import { isDated, tripNames } from '../inventories/trips';
import { useAddress } from '../ui/address';
import { Dialog } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { Facts } from '../ui/facts';
import { distinct } from '../ui/fields';
import { counted, day, inWords, money, percent, trip } from '../ui/format';
import { type HeatCell, HeatTable } from '../ui/heat-table';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import type { RevenueProps } from './network';
import { AddOverrideButton } from './overrides';

const FARE_STATUSES = graphql(`
  query FareStatuses($inventoryId: ID!, $trips: [SpanInput!], $partySize: Int) {
    fareStatuses(inventoryId: $inventoryId, trips: $trips, partySize: $partySize) {
      from
      to
      class
      family
      refusal
      probability
      explanation
      price {
        amount
        currency
      }
      bidPrice {
        amount
        currency
      }
    }
  }
`);

type FareStatus = FareStatusesQuery['fareStatuses'][number];

const [ARRIVAL_DAYS, NIGHTS] = [14, 7];
const keyOf = (status: FareStatus) => JSON.stringify([status.from, status.to, status.class, status.family]);
const dayAfter = (date: string, days: number) => DateTime.fromISO(date).plus({ days }).toISODate() ?? '';
const upTo = (count: number) => Array.from({ length: count }, (_, at) => at);

/** Open and closed fares: by origin and destination, or for a property by arrival and length of stay. */
export function Fares({ inventory }: RevenueProps) {
  const { stops } = choicesIn(inventory);
  const dated = isDated(inventory);
  const [{ party, fare, from }, update] = useAddress({
    party: '1',
    fare: '',
    from: DateTime.now().setZone(inventory.timeZone).toISODate() ?? '',
  });
  const [opened, setOpened] = useState<string>();
  const stays = upTo(ARRIVAL_DAYS).map((arrival) =>
    upTo(NIGHTS).map((night) => ({ from: dayAfter(from, arrival), to: dayAfter(from, arrival + night + 1) })),
  );
  const query = useApi(
    FARE_STATUSES,
    { inventoryId: inventory.id, partySize: Number(party) || 1, trips: dated ? stays.flat() : null },
    { keep: true },
  );
  const all = query.data?.fareStatuses ?? [];
  const fares = distinct(all.map(fareName));
  const shown = fares.includes(fare) ? fare : fares[0];
  const detail = all.find((status) => keyOf(status) === opened);

  const [origins, destinations] = (['from', 'to'] as const).map((end) => {
    const codes = distinct(all.map((status) => status[end]));
    return stops?.filter(({ value }) => codes.includes(value)) ?? codes.map((value) => ({ value, label: value }));
  });
  const cell = ({ from, to }: { from: string; to: string }) => {
    const status = all.find((one) => one.from === from && one.to === to && fareName(one) === shown);
    return status && cellOf(status, () => setOpened(keyOf(status)));
  };
  const grid = dated
    ? {
        corner: 'Arriving',
        columns: upTo(NIGHTS).map((night) => counted(night + 1, 'night')),
        rows: stays.map((row) => ({ heading: day(row[0].from), cells: row.map(cell) })),
      }
    : {
        corner: 'From, to',
        columns: destinations.map(({ label }) => label),
        rows: origins.map(({ value: from, label }) => ({
          heading: label,
          cells: destinations.map(({ value: to }) => cell({ from, to })),
        })),
      };
  const filters = (
    <>
      {dated && (
        <TextInput
          type="date"
          size="xs"
          label="From"
          defaultValue={from}
          onChange={({ target }) => update({ from: target.value || null })}
        />
      )}
      {fares.length > 1 && (
        <Select size="xs" label="Fare" data={fares} value={shown} onChange={(fare) => update({ fare })} />
      )}
      <NumberInput
        size="xs"
        label="Party of"
        w={80}
        min={1}
        allowDecimal={false}
        hideControls={false}
        defaultValue={party}
        onChange={(size) => update({ party: `${size}` || null })}
      />
    </>
  );
  return (
    <Panel
      title="Open and closed fares"
      about="What a customer would be told now. Pick a fare to see why."
      actions={filters}
    >
      <Loaded query={query}>
        {() => (all.length > 0 ? <HeatTable label="Fares" {...grid} /> : <Empty title="There are no fares" />)}
      </Loaded>
      {detail && (
        <Dialog
          title={`${trip(tripNames(inventory)(detail))}, ${fareName(detail)}`}
          width="md"
          onClose={() => setOpened(undefined)}
        >
          <Stack>
            <Text>{detail.explanation}</Text>
            <Facts
              of={{
                Price: money(detail.price),
                'What the places are worth to later demand': detail.bidPrice && money(detail.bidPrice),
              }}
            />
            <Group justify="flex-end">
              <AddOverrideButton
                inventory={inventory}
                scope={{
                  from: detail.from,
                  to: detail.to,
                  class: detail.class,
                  family: detail.family,
                  kind: detail.refusal ? 'OPEN' : 'CLOSE',
                }}
              />
            </Group>
          </Stack>
        </Dialog>
      )}
    </Panel>
  );
}

function cellOf({ refusal, probability, price }: FareStatus, open: () => void): HeatCell {
  const byLot = probability !== null && probability > 0 && probability < 1;
  const state = byLot
    ? `Open to ${percent(probability)}`
    : refusal === 'FARE_CLOSED'
      ? 'Closed'
      : inWords(refusal ?? 'OPEN');
  return {
    tone: byLot
      ? 'info'
      : !refusal
        ? 'good'
        : refusal === 'FARE_CLOSED'
          ? 'warning'
          : refusal === 'SOLD_OUT'
            ? 'bad'
            : 'neutral',
    content: (
      <UnstyledButton w="100%" ta="center" fz="xs" py={4} onClick={open}>
        <b>{state}</b>
        <br />
        {money(price)}
      </UnstyledButton>
    ),
  };
}
