import { TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { request } from '../api/client';
import { graphql } from '../generated';
import { ImportForm } from '../imports/import-form';
import { NO_TABLE, parsePairs, TableFields, tableInput } from '../imports/table-fields';
import type { PropertyProps } from './property';

const IMPORT = graphql(`
  mutation ImportBookings($input: ImportBookingsInput!) {
    job: importBookings(input: $input) {
      id
    }
  }
`);

export function ImportBookings({ property: { id, roomTypes } }: PropertyProps) {
  const form = useForm({ initialValues: { bookings: NO_TABLE, roomTypes: '' } });
  async function start(values: typeof form.values, dryRun: boolean) {
    const mapping = parsePairs(values.roomTypes, 'roomTypes', 'theirs=yours');
    return request(IMPORT, {
      input: { propertyId: id, bookings: await tableInput(values.bookings, 'bookings'), roomTypes: mapping, dryRun },
    });
  }
  return (
    <ImportForm form={form} start={start}>
      <TableFields
        dated
        label="Bookings"
        description="CSV or Excel: arrival, nights, booking date and rate. Past stays become history, and the rest bookings."
        {...form.getInputProps('bookings')}
      />
      <TextInput
        label="Room types"
        description="Only for those that the file names differently. * stands for all others."
        placeholder={`A=${roomTypes[0].code}`}
        {...form.getInputProps('roomTypes')}
      />
    </ImportForm>
  );
}
