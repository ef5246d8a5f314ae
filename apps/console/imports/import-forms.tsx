import { NumberInput, Select, TagsInput, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { request } from '../api/client';
import { CoachFields, coachInput, FIRST_COACH } from '../departures/coach-fields';
import { ASSIGNMENT_CHOICES } from '../departures/departure';
import { graphql } from '../generated';
import type { AssignmentMode } from '../generated/graphql';
import { InventoriesSelect } from '../inventories/inventory-select';
import { ChoiceField } from '../ui/choice-field';
import { FieldRow } from '../ui/fields';
import { CURRENCIES } from '../ui/local-time';
import { ImportForm } from './import-form';
import { FileField, NO_TABLE, requireFile, TableFields, tableInput } from './table-fields';

const IMPORT_GTFS = graphql(`
  mutation ImportGtfs($input: ImportGtfsInput!) {
    job: importGtfs(input: $input) {
      id
    }
  }
`);

const IMPORT_FARES = graphql(`
  mutation ImportFares($input: ImportFaresInput!) {
    job: importFares(input: $input) {
      id
    }
  }
`);

const IMPORT_DEMAND = graphql(`
  mutation ImportDemand($input: ImportDemandInput!) {
    job: importDemand(input: $input) {
      id
    }
  }
`);

const TABLES = {
  fares: { label: 'Fare table', description: 'CSV or Excel: from, to and price, and perhaps class and family.' },
  demand: { label: 'Demand table', description: 'CSV or Excel: from, to and the demand expected on each departure.' },
};

const BLANK_FEED = {
  feed: null as File | null,
  name: '',
  routes: [] as string[],
  from: '',
  through: '',
  shiftDays: 0,
  assignment: 'SEAT_AT_BOOKING' as AssignmentMode,
  coaches: [FIRST_COACH],
  currency: '',
  flatFare: '',
  fares: NO_TABLE,
  demand: NO_TABLE,
};

export function TimetableImport() {
  const form = useForm({ initialValues: BLANK_FEED });
  async function start(
    {
      feed,
      name,
      routes,
      from,
      through,
      shiftDays,
      assignment,
      coaches,
      currency,
      flatFare,
      fares,
      demand,
    }: typeof BLANK_FEED,
    dryRun: boolean,
  ) {
    const choice = {
      name: name || null,
      routes: routes.length > 0 ? routes : null,
      from: from || null,
      through: through || null,
      shiftDays: Number(shiftDays),
    };
    const prices = {
      currency: currency || null,
      flatFare: flatFare || null,
      fares: fares.file && (await tableInput(fares, 'fares')),
    };
    const files = {
      feed: await requireFile(feed, 'feed'),
      demand: demand.file && (await tableInput(demand, 'demand')),
    };
    return request(IMPORT_GTFS, {
      input: { ...files, ...choice, ...prices, assignment, coaches: coaches.map(coachInput), dryRun },
    });
  }
  return (
    <ImportForm form={form} start={start}>
      <FieldRow>
        <FileField label="GTFS feed" accept=".zip" {...form.getInputProps('feed')} />
        <TextInput label="Name of the schedule" placeholder="The agency's" {...form.getInputProps('name')} />
        <TagsInput label="Routes" placeholder="All" {...form.getInputProps('routes')} />
      </FieldRow>
      <FieldRow>
        <TextInput type="date" label="First day" {...form.getInputProps('from')} />
        <TextInput type="date" label="Last day" {...form.getInputProps('through')} />
        <NumberInput
          label="Shift by days"
          description="To sell an old feed on later dates."
          allowDecimal={false}
          {...form.getInputProps('shiftDays')}
        />
      </FieldRow>
      <CoachFields form={form} />
      <FieldRow>
        <Select label="Seating" data={ASSIGNMENT_CHOICES} {...form.getInputProps('assignment')} />
        <ChoiceField
          label="Currency"
          placeholder="The feed's"
          choices={CURRENCIES}
          {...form.getInputProps('currency')}
        />
        <TextInput
          label="Flat fare"
          description="For trips that have no other fare."
          inputMode="decimal"
          {...form.getInputProps('flatFare')}
        />
      </FieldRow>
      <TableFields {...TABLES.fares} {...form.getInputProps('fares')} />
      <TableFields {...TABLES.demand} {...form.getInputProps('demand')} />
    </ImportForm>
  );
}

/** Fares or demand, for a whole schedule or for some departures. */
export function TableImport({ of, schedules }: { of: keyof typeof TABLES; schedules: readonly string[] }) {
  const form = useForm({
    initialValues: { table: NO_TABLE, schedule: schedules.at(0) ?? '', departureIds: [] as string[] },
  });
  async function start({ table, schedule, departureIds }: typeof form.values, dryRun: boolean) {
    const target = { ...(schedule ? { schedule } : { departureIds }), dryRun };
    const input = await tableInput(table, 'table');
    return of === 'fares'
      ? request(IMPORT_FARES, { input: { ...target, fares: input } })
      : request(IMPORT_DEMAND, { input: { ...target, demand: input } });
  }
  return (
    <ImportForm form={form} start={start}>
      <TableFields {...TABLES[of]} {...form.getInputProps('table')} />
      {schedules.length > 0 && (
        <ChoiceField
          label="For the schedule"
          placeholder="Only some departures"
          choices={schedules}
          {...form.getInputProps('schedule')}
        />
      )}
      {!form.values.schedule && (
        <InventoriesSelect label="For the departures" {...form.getInputProps('departureIds')} />
      )}
    </ImportForm>
  );
}
