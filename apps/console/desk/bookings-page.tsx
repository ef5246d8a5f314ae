import { Select } from '@mantine/core';
import { useAddress } from '../ui/address';
import { choicesOf, SearchField } from '../ui/fields';
import { Page, Panel } from '../ui/page';
import { BookingsTable } from './bookings-table';

const STATUSES = ['HELD', 'CONFIRMED', 'CANCELLED', 'EXPIRED'] as const;

export default function BookingsPage() {
  const [{ name, reference, status }, update] = useAddress({ name: '', reference: '', status: '' });
  const filters = (
    <>
      <SearchField label="Name" value={name} onSearch={(name) => update({ name })} />
      <SearchField label="Reference" value={reference} onSearch={(reference) => update({ reference })} />
      <Select
        aria-label="Status"
        placeholder="Any status"
        w={150}
        clearable
        data={choicesOf(STATUSES)}
        value={status || null}
        onChange={(status) => update({ status })}
      />
    </>
  );
  return (
    <Page title="Bookings" about="From the desk and every channel, newest first.">
      <Panel flush actions={filters}>
        <BookingsTable
          filter={{ name: name || null, reference: reference || null, status: STATUSES.find((one) => one === status) }}
        />
      </Panel>
    </Page>
  );
}
