import { Checkbox, Group, NumberInput, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { mutate } from '../api/cache';
import { accepted } from '../api/client';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { ConfirmButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { money } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { type Booking, isLive, itemsOf } from './booking';

const CONFIRM_HOLD = graphql(`
  mutation ConfirmHold($input: ConfirmHoldInput!) {
    confirmHold(input: $input) {
      __typename
      ... on Refusal {
        code
        message
      }
    }
  }
`);

const REFUND_QUOTE = graphql(`
  query RefundQuote($bookingId: ID!, $items: [CancelItemInput!]) {
    refundQuote(bookingId: $bookingId, items: $items) {
      ... on RefundQuote {
        refund {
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

const CANCEL = graphql(`
  mutation CancelBooking($input: CancelBookingInput!) {
    cancelBooking(input: $input) {
      __typename
      ... on Refusal {
        code
        message
      }
    }
  }
`);

const ERASE = graphql(`
  mutation ErasePersonalDetails($bookingId: ID!) {
    erasePersonalDetails(bookingId: $bookingId)
  }
`);

interface Props {
  readonly booking: Booking;
}

export function ConfirmHoldButton({ booking }: Props) {
  const form = useForm({ initialValues: { paymentReference: '' } });
  async function confirm({ paymentReference }: typeof form.values, idempotencyKey: string) {
    const input = { idempotencyKey, bookingId: booking.id, paymentReference: paymentReference || null };
    accepted((await mutate(CONFIRM_HOLD, { input })).confirmHold);
  }
  return (
    <DialogButton label="Confirm" title="Confirm the booking" permission="SELL" size="xs" width="md">
      <ActionForm form={form} submit="Confirm" run={confirm} done="The booking is confirmed.">
        <Text>Take {money(booking.total)} from the customer first. Berth records payments, but takes none.</Text>
        <TextInput label="Payment reference" data-autofocus {...form.getInputProps('paymentReference')} />
      </ActionForm>
    </DialogButton>
  );
}

export function CancelButton({ booking }: Props) {
  return (
    <DialogButton label="Cancel or refund" permission="SELL" variant="default">
      <CancelForm booking={booking} />
    </DialogButton>
  );
}

function CancelForm({ booking }: Props) {
  const live = itemsOf(booking).filter(isLive);
  const form = useForm({
    initialValues: { items: live.map((item) => ({ ...item, chosen: true, places: item.size })) },
  });
  const bookingId = booking.id;
  const items = form.values.items
    .filter(({ chosen, places }) => chosen && places > 0)
    .map(({ position, places, size }) => ({ position, places: places < size ? places : null }));
  const quote = useApi(REFUND_QUOTE, items.length > 0 ? { bookingId, items } : undefined, { live: false });

  async function cancel(_: unknown, idempotencyKey: string) {
    accepted((await mutate(CANCEL, { input: { idempotencyKey, bookingId, items } })).cancelBooking);
  }
  return (
    <ActionForm
      form={form}
      submit="Cancel these places"
      run={cancel}
      done="The places are cancelled."
      danger
      disabled={!quote.data || 'message' in quote.data.refundQuote}
    >
      {form.values.items.map(({ position, title, when, size, party, chosen }, at) => (
        <Group key={position} justify="space-between">
          <Checkbox
            label={title}
            description={`${when} · ${party}`}
            {...form.getInputProps(`items.${at}.chosen`, { type: 'checkbox' })}
          />
          {size > 1 && (
            <NumberInput
              label="How many cancel"
              w={130}
              min={1}
              max={size}
              clampBehavior="strict"
              allowDecimal={false}
              disabled={!chosen}
              {...form.getInputProps(`items.${at}.places`)}
            />
          )}
        </Group>
      ))}
      {items.length > 0 && (
        <Loaded query={quote}>
          {({ refundQuote }) =>
            'refund' in refundQuote ? (
              <Notice>The refund will be {money(refundQuote.refund)}.</Notice>
            ) : (
              <Notice tone="warning">{refundQuote.message}</Notice>
            )
          }
        </Loaded>
      )}
    </ActionForm>
  );
}

export function EraseButton({ booking }: Props) {
  return (
    <ConfirmButton
      {...IN_ROW}
      label="Erase personal details"
      permission="SELL"
      run={() => mutate(ERASE, { bookingId: booking.id })}
      done="The details are erased."
    >
      The contact and all names are removed for good. The booking itself stays valid.
    </ConfirmButton>
  );
}
