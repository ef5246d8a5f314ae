import { Checkbox, Group, Select, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { DateTime, Info } from 'luxon';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { v4 as uuid, v5 as namedUuid } from 'uuid';
import { refresh } from '../api/cache';
import { request } from '../api/client';
import { graphql } from '../generated';
import type { AssignmentMode } from '../generated/graphql';
import { ActionForm } from '../ui/action-form';
import { distinct, FieldRow } from '../ui/fields';
import { counted } from '../ui/format';
import { BROWSER_ZONE, CURRENCIES, TIME_ZONES } from '../ui/local-time';
import { Notice, notifyDone } from '../ui/notice';
import { Page, Panel } from '../ui/page';
import { RowEditor } from '../ui/row-editor';
import { CoachFields, coachInput, FIRST_COACH } from './coach-fields';
import { ASSIGNMENT_CHOICES, ASSIGNMENTS } from './departure';
import { FamilyFields, type FamilyRow, faresOf, PriceFields, type Prices, STANDARD_FAMILY } from './tariff-fields';
import { runningDays, stopsOn } from './timetable';

const CREATE = graphql(`
  mutation CreateDeparture($input: CreateDepartureInput!) {
    createDeparture(input: $input) {
      id
    }
  }
`);

const BLANK_STOP = { name: '', time: '' };

const blank = () => ({
  code: '',
  line: '',
  currency: 'EUR',
  timeZone: BROWSER_ZONE,
  assignment: 'SEAT_AT_BOOKING' as AssignmentMode,
  firstDay: DateTime.now().plus({ days: 1 }).toISODate(),
  lastDay: '',
  weekdays: ['1', '2', '3', '4', '5', '6', '7'],
  stops: [BLANK_STOP, BLANK_STOP],
  coaches: [FIRST_COACH],
  fareFamilies: [STANDARD_FAMILY] as FamilyRow[],
});

export default function NewDeparturePage() {
  const navigate = useNavigate();
  const form = useForm({ initialValues: blank() });
  const [prices, setPrices] = useState<Prices>({});
  const [visit] = useState(() => uuid());
  const [made, setMade] = useState(0);
  const { values } = form;
  const shape = {
    stops: values.stops.map(({ name }) => ({ code: name.trim(), name: name.trim() })).filter(({ code }) => code),
    classes: distinct(values.coaches.map((coach) => coach.class)),
    families: values.fareFamilies,
  };

  async function create({ firstDay, lastDay, weekdays, stops, coaches, line, ...rest }: typeof values) {
    const common = { ...rest, line: line || null, coaches: coaches.map(coachInput), fares: faresOf(shape, prices) };
    const inputs = runningDays(firstDay, lastDay, weekdays).map((day) => ({
      ...common,
      stops: stopsOn(day, stops, rest.timeZone),
    }));
    const ids: string[] = [];
    for (const input of inputs) {
      // Keyed by content, so that a second try after a failure skips the days that were already made.
      const idempotencyKey = namedUuid(JSON.stringify(input), visit);
      ids.push((await request(CREATE, { input: { ...input, idempotencyKey } })).createDeparture.id);
      setMade(ids.length);
    }
    notifyDone(`${counted(ids.length, 'departure is', 'departures are')} on sale.`);
    await refresh();
    await navigate(
      ids.length === 1 ? `/departures/${ids[0]}` : `/departures?${new URLSearchParams({ search: rest.code })}`,
    );
  }

  return (
    <Page
      title="Add departures"
      about="One train, on one day or many. It goes on sale at once, first come, first served."
    >
      <ActionForm form={form} submit="Put on sale" run={create}>
        <Panel title="Train">
          <Stack>
            <FieldRow>
              <TextInput label="Train number or name" required {...form.getInputProps('code')} />
              <TextInput
                label="Line"
                description="Trains of one line share their history for forecasts."
                {...form.getInputProps('line')}
              />
              <Select
                label="Seating"
                data={ASSIGNMENT_CHOICES}
                description={ASSIGNMENTS[values.assignment].about}
                {...form.getInputProps('assignment')}
              />
            </FieldRow>
            <FieldRow>
              <TextInput type="date" label="First day" required {...form.getInputProps('firstDay')} />
              <TextInput type="date" label="Repeat until" min={values.firstDay} {...form.getInputProps('lastDay')} />
              <Select label="Time zone" searchable data={TIME_ZONES} {...form.getInputProps('timeZone')} />
              <Select label="Currency" searchable data={CURRENCIES} {...form.getInputProps('currency')} />
            </FieldRow>
            {values.lastDay && (
              <Checkbox.Group label="Runs on" {...form.getInputProps('weekdays')}>
                <Group mt={4}>
                  {Info.weekdays('short').map((label, day) => (
                    <Checkbox key={label} value={`${day + 1}`} label={label} />
                  ))}
                </Group>
              </Checkbox.Group>
            )}
          </Stack>
        </Panel>
        <SimpleGrid cols={{ base: 1, lg: 2 }}>
          <Panel title="Stops" about="When the train leaves each stop, and when it reaches the last.">
            <RowEditor
              form={form}
              list="stops"
              noun="stop"
              least={2}
              blank={() => BLANK_STOP}
              columns={[
                { title: 'Station', cell: (bind) => <TextInput required {...bind('name')} /> },
                { title: 'Time', width: 130, cell: (bind) => <TextInput type="time" required {...bind('time')} /> },
              ]}
            />
          </Panel>
          <Panel title="Coaches" about="A party is never split between coaches.">
            <CoachFields form={form} />
          </Panel>
        </SimpleGrid>
        <Panel title="Fares" about={`For one passenger, in ${values.currency}. A trip with no price is not sold.`}>
          <Stack>
            <FamilyFields form={form} />
            {shape.stops.length < 2 ? (
              <Text c="dimmed">Name the stops, then give their prices here.</Text>
            ) : (
              <PriceFields shape={shape} prices={prices} onChange={setPrices} />
            )}
          </Stack>
        </Panel>
        {made > 0 && <Notice>{counted(made, 'departure is', 'departures are')} on sale so far.</Notice>}
      </ActionForm>
    </Page>
  );
}
