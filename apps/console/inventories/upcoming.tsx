import { TextInput } from '@mantine/core';
import { DateTime } from 'luxon';
import { useAddress } from '../ui/address';
import { SearchField } from '../ui/fields';
import { date, time } from '../ui/format';
import { Detail } from '../ui/page';

/** The filters of a list of departures or shows, and the variables that they give its query. */
export function useUpcoming(searchLabel: string) {
  const [{ search, from }, update] = useAddress({ search: '', from: DateTime.now().toISODate() });
  const filters = (
    <>
      <SearchField label={searchLabel} value={search} onSearch={(text) => update({ search: text })} />
      <TextInput
        type="date"
        aria-label="From date"
        defaultValue={from}
        onChange={({ target }) => update({ from: target.value })}
      />
    </>
  );
  return { filters, variables: { search: search || null, from: DateTime.fromISO(from).toISO() } };
}

export function LocalStart({ at, timeZone }: { at: string; timeZone: string }) {
  return (
    <>
      {date(at, timeZone)}
      <Detail>{time(at, timeZone)}</Detail>
    </>
  );
}
