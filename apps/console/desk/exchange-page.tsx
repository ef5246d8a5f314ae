import { TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { DateTime } from 'luxon';
import { useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { mutate } from '../api/cache';
import { accepted } from '../api/client';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { ExchangeQuoteInput } from '../generated/graphql';
import { ActionForm } from '../ui/action-form';
import { Dialog } from '../ui/dialog';
import { type Money, money } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { MissingPage, Page } from '../ui/page';
import { type BookedItem, type Booking, itemsOf, type Journey, zoneOf } from './booking';
import { BOOKING } from './booking-page';
import { findChoice, Itineraries, journeysOf } from './itineraries';
import { TrainSearchForm, useTrainSearch } from './train-search';

const EXCHANGE_QUOTE = graphql(`
  query ExchangeQuote($input: ExchangeQuoteInput!) {
    exchangeQuote(input: $input) {
      ... on Exchange {
        fee {
          amount
          currency
        }
        amountDue {
          amount
          currency
        }
      }
      ... on Refusal {
        message
      }
    }
  }
`);

const EXCHANGE = graphql(`
  mutation ExchangeBooking($input: ExchangeBookingInput!) {
    exchangeBooking(input: $input) {
      __typename
      ... on Refusal {
        code
        message
      }
    }
  }
`);

export default function ExchangePage() {
  const { id = '', position } = useParams();
  return (
    <Loaded query={useApi(BOOKING, { id }, { live: false })}>
      {({ booking }) => {
        const item = booking && itemsOf(booking).find((item) => `${item.position}` === position);
        return booking && item?.journey ? (
          <Exchange booking={booking} item={item} journey={item.journey} />
        ) : (
          <MissingPage title="There is no such journey to exchange" />
        );
      }}
    </Loaded>
  );
}

function Exchange({ booking, item, journey }: { booking: Booking; item: BookedItem; journey: Journey }) {
  const date = DateTime.fromISO(journey.departsAt, { zone: zoneOf(journey) }).toISODate() ?? '';
  const state = useTrainSearch({ from: journey.from, to: journey.to, date, party: `${journey.partySize}` });
  const { offers, shopperId, partySize } = state;
  const [chosen, setChosen] = useState<string>();
  const choice = findChoice(offers.data?.offers.outward ?? [], chosen);
  return (
    <Page
      title={`Exchange in booking ${booking.reference}`}
      about={`Giving back ${[item.title, item.inventory.code, item.when, item.party, money(item.price)].join(' · ')}`}
      actions={<LinkButton label="Back to the booking" variant="default" to={`/bookings/${booking.id}`} />}
    >
      <TrainSearchForm state={state} oneWay />
      <Loaded query={offers}>
        {({ offers }) => (
          <Itineraries title="Choose the new trip" itineraries={offers.outward} chosen={chosen} onChoose={setChosen} />
        )}
      </Loaded>
      {choice && (
        <Dialog title="Exchange for this trip" width="md" onClose={() => setChosen(undefined)}>
          <ExchangeForm
            input={{
              bookingId: booking.id,
              positions: [item.position],
              journeys: journeysOf(choice, partySize),
              shopperId,
              expectedTotal: choice.offer.total.amount,
            }}
          />
        </Dialog>
      )}
    </Page>
  );
}

/** Quotes an exchange of any kind of item, and then makes it. */
export function ExchangeForm({ input }: { input: ExchangeQuoteInput }) {
  const navigate = useNavigate();
  const form = useForm({ initialValues: { paymentReference: '' } });
  async function exchange({ paymentReference }: typeof form.values, idempotencyKey: string) {
    accepted(
      (await mutate(EXCHANGE, { input: { ...input, idempotencyKey, paymentReference: paymentReference || null } }))
        .exchangeBooking,
    );
    await navigate(`/bookings/${input.bookingId}`);
  }
  return (
    <Loaded query={useApi(EXCHANGE_QUOTE, { input }, { live: false })}>
      {({ exchangeQuote: quote }) =>
        'message' in quote ? (
          <Notice tone="warning">{quote.message}</Notice>
        ) : (
          <ActionForm form={form} submit="Exchange" run={exchange} done="The booking is exchanged.">
            <Notice>
              {balanceInWords(quote.amountDue)}{' '}
              {Number(quote.fee.amount) > 0 && `That includes a fee of ${money(quote.fee)}.`}
            </Notice>
            {Number(quote.amountDue.amount) > 0 && (
              <TextInput label="Payment reference" {...form.getInputProps('paymentReference')} />
            )}
          </ActionForm>
        )
      }
    </Loaded>
  );
}

function balanceInWords({ amount, currency }: Money): string {
  if (Number(amount) === 0) return 'There is nothing to pay.';
  return amount.startsWith('-')
    ? `The customer gets ${money({ amount: amount.slice(1), currency })} back.`
    : `The customer pays ${money({ amount, currency })}.`;
}
