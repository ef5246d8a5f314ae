import { Select, Text, Textarea, TextInput } from '@mantine/core';
import { useForm, type UseFormReturnType } from '@mantine/form';
import { useScrollIntoView } from '@mantine/hooks';
import { type ReactNode, useEffect } from 'react';
import { useNavigate } from 'react-router';
import { mutate } from '../api/cache';
import { accepted } from '../api/client';
import { graphql } from '../generated';
import type { BookInput, JoinWaitingListInput } from '../generated/graphql';
import { ActionForm } from '../ui/action-form';
import { DialogButton } from '../ui/dialog';
import { FieldRow } from '../ui/fields';
import { type Money, money } from '../ui/format';
import { notifyDone, notifyFailure } from '../ui/notice';
import { Panel } from '../ui/page';
import { addUp } from './add-up';

const BOOK = graphql(`
  mutation Book($input: BookInput!) {
    book(input: $input) {
      ... on Booking {
        id
      }
      ... on Refusal {
        code
        message
      }
    }
  }
`);

const JOIN_WAITING_LIST = graphql(`
  mutation JoinWaitingList($input: JoinWaitingListInput!) {
    joinWaitingList(input: $input) {
      ... on WaitingParty {
        turn
      }
      ... on Refusal {
        code
        message
      }
    }
  }
`);

const HOLDS = [
  { value: '0', label: 'Confirm now' },
  { value: '15', label: 'Hold for 15 minutes' },
  { value: '120', label: 'Hold for 2 hours' },
  { value: '1440', label: 'Hold for a day' },
  { value: '10080', label: 'Hold for a week' },
];

const BLANK = { contact: { name: '', email: '', phone: '' }, passengers: '', hold: '0', paymentReference: '' };

function peopleOf({ contact: { name, email, phone }, passengers }: typeof BLANK) {
  return {
    contact: name || email || phone ? { name, email: email || null, phone: phone || null } : null,
    passengers: passengers
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean),
  };
}

function ContactFields({ form, required }: { form: UseFormReturnType<typeof BLANK>; required?: boolean }) {
  return (
    <FieldRow>
      <TextInput
        label="Customer's name"
        autoComplete="off"
        required={required}
        {...form.getInputProps('contact.name')}
      />
      <TextInput label="Email" type="email" autoComplete="off" {...form.getInputProps('contact.email')} />
      <TextInput label="Phone" type="tel" autoComplete="off" {...form.getInputProps('contact.phone')} />
    </FieldRow>
  );
}

interface Props {
  /** What to book, such as `{ journeys }`. */
  readonly items: Partial<BookInput>;
  /** Of the offers chosen. The booking is refused if their sum is no longer the price. */
  readonly prices: readonly Money[];
  readonly shopperId?: string;
  /** Looks for offers again, so that the next try is at today's price. */
  readonly onRefused: () => Promise<unknown>;
  /** More choices, such as seats. */
  readonly children?: ReactNode;
}

/** The last step of any sale: who it is for, and whether it is confirmed or held. */
export function Checkout({ items, prices, shopperId, onRefused, children }: Props) {
  const navigate = useNavigate();
  const form = useForm({ initialValues: BLANK });
  const { targetRef, scrollIntoView } = useScrollIntoView<HTMLDivElement>({ duration: 200 });
  useEffect(() => scrollIntoView({ alignment: 'end' }), [scrollIntoView]);
  const total = addUp(prices);
  const holdMinutes = Number(form.values.hold) || null;

  async function book(values: typeof BLANK, idempotencyKey: string) {
    const paymentReference = (!holdMinutes && values.paymentReference) || null;
    const terms = { idempotencyKey, shopperId, expectedTotal: total.amount, holdMinutes, paymentReference };
    const { book } = await mutate(BOOK, { input: { ...items, ...peopleOf(values), ...terms } });
    if ('id' in book) return navigate(`/bookings/${book.id}`);
    // Not in the form, which goes if the offer has gone.
    notifyFailure(book);
    await onRefused();
  }
  return (
    <div ref={targetRef}>
      <Panel title="Customer and payment" about="Names are optional.">
        <ActionForm form={form} submit={`${holdMinutes ? 'Hold' : 'Book'} for ${money(total)}`} run={book}>
          {children}
          <ContactFields form={form} />
          <FieldRow>
            <Textarea
              label="Names in the party"
              placeholder="One on each line"
              autosize
              {...form.getInputProps('passengers')}
            />
            <Select label="Confirm or hold" data={HOLDS} {...form.getInputProps('hold')} />
            <TextInput label="Payment reference" disabled={!!holdMinutes} {...form.getInputProps('paymentReference')} />
          </FieldRow>
        </ActionForm>
      </Panel>
    </div>
  );
}

export function JoinWaitingListButton({ items }: { items: Partial<JoinWaitingListInput> }) {
  const form = useForm({ initialValues: BLANK });
  async function join(values: typeof BLANK, idempotencyKey: string) {
    const { joinWaitingList } = await mutate(JOIN_WAITING_LIST, {
      input: { ...items, ...peopleOf(values), idempotencyKey },
    });
    notifyDone(`The party is number ${accepted(joinWaitingList).turn} on the waiting list.`);
    form.reset();
  }
  return (
    <DialogButton label="Join the waiting list" variant="default" size="xs">
      <ActionForm form={form} submit="Join" run={join}>
        <Text>When enough places come free they are held for this party for a day, and a held booking appears.</Text>
        <ContactFields form={form} required />
      </ActionForm>
    </DialogButton>
  );
}
