import { Button, Group, NumberInput, Pill, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { DateTime } from 'luxon';
import { useState } from 'react';
import { v4 as uuid } from 'uuid';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { OffersQuery } from '../generated/graphql';
import { useAddress } from '../ui/address';
import { date } from '../ui/format';
import { Panel } from '../ui/page';
import { StationSelect } from './station-select';

const OFFERS = graphql(`
  query Offers($input: OffersInput!) {
    offers(input: $input) {
      outward {
        ...ItineraryDetails
      }
      inward {
        ...ItineraryDetails
      }
    }
  }

  fragment ItineraryDetails on Itinerary {
    rides {
      departureId
      departureCode
      timeZone
      from {
        code
        name
        timeZone
        departsAt
      }
      to {
        code
        name
        timeZone
        arrivesAt
      }
    }
    offers {
      class
      placesLeft
      total {
        amount
        currency
      }
      family {
        code
        name
        refundPercent
        exchangeFee {
          amount
          currency
        }
      }
    }
  }
`);

const TRAIN = graphql(`
  query SearchedTrain($id: ID!) {
    departure(id: $id) {
      code
      departsAt
      timeZone
    }
  }
`);

export type Itinerary = OffersQuery['offers']['outward'][number];
export type Offer = Itinerary['offers'][number];

const BLANK = { from: '', to: '', date: '', back: '', party: '1', departure: '' };

/** The search in the address, and what is on offer for it. */
export function useTrainSearch(defaults: Partial<typeof BLANK> = {}) {
  const [search, update] = useAddress({ ...BLANK, date: DateTime.now().toISODate(), ...defaults });
  const [shopperId] = useState(() => uuid());
  const { from, to, date, back, party, departure } = search;
  const partySize = Number(party) || 1;
  const when = departure ? { departureId: departure } : { date, returnDate: back || null, maxChanges: 1 };
  const ready = !!from && !!to;
  const offers = useApi(OFFERS, ready ? { input: { from, to, partySize, shopperId, ...when } } : undefined, {
    live: false,
  });
  return { search, update, ready, offers, shopperId, partySize };
}

export function TrainSearchForm({
  state: { search, update, offers },
  oneWay,
}: {
  state: ReturnType<typeof useTrainSearch>;
  oneWay?: boolean;
}) {
  const form = useForm({ initialValues: search });
  const train = useApi(TRAIN, search.departure ? { id: search.departure } : undefined).data?.departure;

  function submit(values: typeof search) {
    const next = { ...values, party: `${values.party}`, departure: search.departure };
    if (JSON.stringify(next) === JSON.stringify(search)) void offers.refetch();
    else update(next);
  }
  return (
    <Panel>
      <form onSubmit={form.onSubmit(submit)} role="search">
        <Group align="flex-end" gap="sm">
          <StationSelect label="From" flex="1 1 150px" required {...form.getInputProps('from')} />
          <StationSelect label="To" flex="1 1 150px" required {...form.getInputProps('to')} />
          {search.departure ? (
            <Pill
              size="lg"
              mb={4}
              withRemoveButton
              onRemove={() => update({ departure: null })}
              removeButtonProps={{ 'aria-label': 'Search all trains', 'aria-hidden': false, tabIndex: 0 }}
            >
              {train ? `${train.code}, ${date(train.departsAt, train.timeZone)}` : 'One train'}
            </Pill>
          ) : (
            <>
              <TextInput type="date" label="Date" required {...form.getInputProps('date')} />
              {!oneWay && (
                <TextInput type="date" label="Return date" min={form.values.date} {...form.getInputProps('back')} />
              )}
            </>
          )}
          <NumberInput
            label="Passengers"
            w={96}
            min={1}
            allowDecimal={false}
            required
            {...form.getInputProps('party')}
          />
          <Button type="submit" loading={offers.isFetching}>
            Search
          </Button>
        </Group>
      </form>
    </Panel>
  );
}
