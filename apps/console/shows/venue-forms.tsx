import { Select, Text, TextInput } from '@mantine/core';
import { useForm, type UseFormReturnType } from '@mantine/form';
import { mutate } from '../api/cache';
import { graphql } from '../generated';
import { ImportForm } from '../imports/import-form';
import { NO_TABLE, TableFields, tableInput } from '../imports/table-fields';
import { ActionForm } from '../ui/action-form';
import { FieldRow } from '../ui/fields';
import { BROWSER_ZONE, TIME_ZONES } from '../ui/local-time';
import { RowEditor } from '../ui/row-editor';
import { benchSeats, rowNames, type RowsLine, sectionsOf } from './venue-rows';

const SAVE = graphql(`
  mutation SaveVenue($input: SaveVenueInput!) {
    saveVenue(input: $input) {
      code
    }
  }
`);

const IMPORT = graphql(`
  mutation ImportVenue($input: ImportVenueInput!) {
    job: importVenue(input: $input) {
      id
    }
  }
`);

const ABOUT = { name: '', code: '', timeZone: BROWSER_ZONE };
const LINE: RowsLine = { section: 'Stalls', zone: 'A', rows: '', benches: '', blocked: '', wheelchair: '' };

function AboutFields({ getInputProps }: { getInputProps: UseFormReturnType<typeof ABOUT>['getInputProps'] }) {
  return (
    <FieldRow>
      <TextInput label="Name" required data-autofocus {...getInputProps('name')} />
      <TextInput label="Code" required description="A venue with this code is replaced." {...getInputProps('code')} />
      <Select label="Time zone" searchable limit={30} data={TIME_ZONES} {...getInputProps('timeZone')} />
    </FieldRow>
  );
}

const COLUMNS = [
  { field: 'section', label: 'Section', required: true },
  { field: 'zone', label: 'Price zone', required: true },
  { field: 'rows', label: 'Rows', required: true, placeholder: 'A-H, J' },
  { field: 'benches', label: 'Seats between aisles', required: true, placeholder: '4, 12, 4' },
  { field: 'blocked', label: 'Blocked seats', placeholder: 'J10, J11' },
  { field: 'wheelchair', label: 'Wheelchair places', placeholder: 'A1' },
];

export function NewVenue() {
  const form = useForm({
    initialValues: { ...ABOUT, lines: [LINE] },
    validate: {
      lines: {
        rows: (text) => (rowNames(text) ? null : 'Such as A-H or 1-12'),
        benches: (text) => (benchSeats(text) ? null : 'Such as 4, 12, 4'),
      },
    },
  });
  const { lines } = form.values;
  return (
    <ActionForm
      form={form}
      submit="Save the venue"
      done="The venue is saved."
      run={({ name, code, timeZone }) => mutate(SAVE, { input: { name, code, timeZone, sections: sectionsOf(lines) } })}
    >
      <AboutFields getInputProps={form.getInputProps} />
      <Text c="dimmed">List the best rows first: seats are given out in this order. A section has one price zone.</Text>
      <RowEditor
        form={form}
        list="lines"
        noun="line"
        least={1}
        blank={(rows) => ({ ...LINE, section: rows[rows.length - 1].section, zone: rows[rows.length - 1].zone })}
        columns={COLUMNS.map(({ field, label, ...input }) => ({
          title: label,
          cell: (bind) => <TextInput {...input} {...bind(field)} />,
        }))}
      />
    </ActionForm>
  );
}

export function ImportVenue() {
  const form = useForm({ initialValues: { ...ABOUT, seats: NO_TABLE } });
  async function start({ seats, ...about }: typeof form.values, dryRun: boolean) {
    return mutate(IMPORT, { input: { ...about, dryRun, seats: await tableInput(seats, 'seats') } });
  }
  return (
    <ImportForm form={form} start={start}>
      <AboutFields getInputProps={form.getInputProps} />
      <TableFields
        label="Seats"
        description="With the columns row and seat, and any of section, last seat, zone, aisle after, blocked and attributes."
        {...form.getInputProps('seats')}
      />
    </ImportForm>
  );
}
