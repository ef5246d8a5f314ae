import { Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useParams } from 'react-router';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { BookingsTable } from '../desk/bookings-table';
import { WaitingList } from '../desk/waiting-list';
import { graphql } from '../generated';
import { MethodTitle } from '../revenue/methods';
import { ActionForm } from '../ui/action-form';
import { DialogButton } from '../ui/dialog';
import { counted, date, money, number, percent, time } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { MissingPage, Page, Panel } from '../ui/page';
import { Stat, Stats } from '../ui/stats';
import { Status, Tag } from '../ui/status';
import { type Tab, Tabs } from '../ui/tabs';
import { BoxOffice } from './box-office';
import { SHOW, type ShowProps, spacingInWords, total } from './show';
import { Zones } from './zones';

const CANCEL = graphql(`
  mutation CancelShow($input: CancelShowInput!) {
    cancelShow(input: $input) {
      id
    }
  }
`);

const TABS: readonly Tab<ShowProps>[] = [
  { path: 'seats', label: 'Seats', view: BoxOffice },
  { path: 'zones', label: 'Zones and prices', view: Zones },
  {
    path: 'bookings',
    label: 'Bookings',
    view: ({ show }) => (
      <Panel flush>
        <BookingsTable filter={{ inventoryId: show.id }} />
      </Panel>
    ),
  },
  { path: 'waiting-list', label: 'Waiting list', view: ({ show }) => <WaitingList inventoryId={show.id} /> },
];

export default function ShowPage() {
  const { id = '' } = useParams();
  return (
    <Loaded query={useApi(SHOW, { id })}>
      {({ show }) => (show ? <ShowView show={show} /> : <MissingPage title="There is no such show" />)}
    </Loaded>
  );
}

function ShowView({ show }: ShowProps) {
  const { id, title, venue, startsAt, timeZone, cancelled, zones, network } = show;
  const [seats, taken] = [total(zones, 'seats'), total(zones, 'taken')];
  return (
    <Page
      title={title}
      about={`${venue} · ${date(startsAt, timeZone)}, ${time(startsAt, timeZone)} · ${spacingInWords(show.spacing)}`}
      tags={cancelled && <Tag tone="bad">Cancelled</Tag>}
      actions={
        <>
          {!cancelled && <CancelShowButton show={show} />}
          <LinkButton label="Revenue controls" to={`/revenue/${id}`} variant="default" />
        </>
      }
    >
      <Stats>
        <Stat label="Revenue" value={money(show.revenue)}>
          Confirmed sales less refunds
        </Stat>
        <Stat label="Occupancy" value={percent(taken / seats)}>
          {number(taken)} of {counted(seats, 'seat')}
        </Stat>
        <Stat label="Free seats" value={number(total(zones, 'free'))}>
          Up to {Math.max(...zones.map(({ largestParty }) => largestParty))} side by side
        </Stat>
        <Stat label="Controls" value={<Status of={network.status} />}>
          <MethodTitle name={network.policy.name} />
        </Stat>
      </Stats>
      <Tabs base={`/shows/${id}`} tabs={TABS} props={{ show }} />
    </Page>
  );
}

function CancelShowButton({ show }: ShowProps) {
  const form = useForm({ initialValues: { reason: '' } });
  return (
    <DialogButton label="Cancel the show" variant="default" permission="MANAGE_INVENTORY" width="md">
      <ActionForm
        form={form}
        submit="Cancel the show"
        danger
        run={({ reason }) => mutate(CANCEL, { input: { showId: show.id, reason } })}
      >
        <Text>Sales stop, and every ticket is refunded in full. This cannot be undone.</Text>
        <TextInput label="Reason" required data-autofocus {...form.getInputProps('reason')} />
      </ActionForm>
    </DialogButton>
  );
}
