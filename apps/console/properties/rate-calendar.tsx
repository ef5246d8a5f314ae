import { Box, Checkbox, Group, NumberInput, Text, TextInput, UnstyledButton } from '@mantine/core';
import { useForm } from '@mantine/form';
import { Info } from 'luxon';
import { useState } from 'react';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { useCan } from '../api/session';
import { graphql } from '../generated';
import type { RateCalendarQuery, Weekday } from '../generated/graphql';
import { ActionForm } from '../ui/action-form';
import { ChoiceField } from '../ui/choice-field';
import { Dialog, DialogButton } from '../ui/dialog';
import { FieldRow, MoneyField } from '../ui/fields';
import { day, money } from '../ui/format';
import { HeatTable } from '../ui/heat-table';
import { Loaded } from '../ui/loaded';
import { Detail, Panel } from '../ui/page';
import { NightHeading, NightsPicker, useNights } from './nights';
import { addDays, choicesIn, type PropertyProps } from './property';

const CALENDAR = graphql(`
  query RateCalendar($id: ID!, $from: Date!, $to: Date!) {
    property(id: $id) {
      calendar(from: $from, to: $to) {
        date
        roomType
        available
        rates {
          ratePlan
          price {
            amount
          }
          minStay
          maxStay
          closed
          closedToArrival
          closedToDeparture
        }
      }
    }
  }
`);
const SET_RATES = graphql(`
  mutation SetRates($input: SetRatesInput!) {
    setRates(input: $input) {
      id
    }
  }
`);

type Rate = NonNullable<RateCalendarQuery['property']>['calendar'][number]['rates'][number];
type Scope = Partial<Record<'from' | 'roomType' | 'ratePlan', string>>;

const WEEKDAYS: Weekday[] = ['MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY', 'SUNDAY'];
const CLOSURES = { closed: 'Sales', closedToArrival: 'Arrivals', closedToDeparture: 'Departures' } as const;

export function RateCalendar({ property }: PropertyProps) {
  const { id, today, roomTypes, ratePlans, currency } = property;
  const nights = useNights(today, [14, 30]);
  const query = useApi(CALENDAR, { id, from: nights.from, to: nights.to }, { keep: true });
  const [scope, setScope] = useState<Scope>();
  const mayChange = useCan()('MANAGE_REVENUE');
  const byType = Map.groupBy(query.data?.property?.calendar ?? [], ({ roomType }) => roomType);

  const rows = roomTypes.flatMap(({ code, name, rooms }) => {
    const own = byType.get(code) ?? [];
    const left = own.map(({ available }) => ({ content: `${available} left`, share: 1 - available / rooms.length }));
    const plans = ratePlans.map((plan, at) => ({
      heading: <Box pl="sm">{plan.name}</Box>,
      cells: own.map(({ date, rates }) => {
        const terms = restrictionsOf(rates[at] ?? {});
        const text = (
          <>
            {rates[at] && money({ ...rates[at].price, currency })}
            {terms.map((term) => (
              <div key={term}>{term}</div>
            ))}
          </>
        );
        const change = () => setScope({ from: date, roomType: code, ratePlan: plan.code });
        const content =
          mayChange && date >= today ? (
            <UnstyledButton
              w="100%"
              ta="center"
              fz="inherit"
              title={`Change ${name}, ${plan.name}, ${day(date)}`}
              onClick={change}
            >
              {text}
            </UnstyledButton>
          ) : (
            text
          );
        return { content, tone: terms.length > 0 ? ('warning' as const) : undefined };
      }),
    }));
    return [
      {
        heading: (
          <Text span fw={650} c="dark" size="sm">
            {name}
          </Text>
        ),
        cells: left,
      },
      ...plans,
    ];
  });
  const actions = (
    <>
      <NightsPicker nights={nights} />
      <DialogButton label="Set rates" size="xs" permission="MANAGE_REVENUE">
        <RatesForm property={property} scope={{}} />
      </DialogButton>
    </>
  );
  return (
    <Panel
      title="Rates and restrictions"
      about="What a room sells for now. A pricing policy moves these prices as rooms sell."
      actions={actions}
    >
      <Loaded query={query}>
        {() => (
          <HeatTable
            label="Rate calendar"
            corner="Night"
            columns={nights.dates.map((date) => (
              <NightHeading key={date} date={date} />
            ))}
            rows={rows}
          />
        )}
      </Loaded>
      {scope && (
        <Dialog title="Set rates" onClose={() => setScope(undefined)}>
          <RatesForm property={property} scope={scope} />
        </Dialog>
      )}
    </Panel>
  );
}

function restrictionsOf({ closed, closedToArrival, closedToDeparture, minStay, maxStay }: Partial<Rate>): string[] {
  if (closed) return ['Closed'];
  const terms = [
    minStay && `Min ${minStay}`,
    maxStay && `Max ${maxStay}`,
    closedToArrival && 'No arrival',
    closedToDeparture && 'No departure',
  ];
  return terms.filter((term) => typeof term === 'string');
}

function RatesForm({ property, scope }: PropertyProps & { scope: Scope }) {
  const { from = property.today, roomType = '', ratePlan = '' } = scope;
  const blank = { price: '', minStay: '', maxStay: '', closed: '', closedToArrival: '', closedToDeparture: '' };
  const form = useForm({ initialValues: { from, last: from, weekdays: WEEKDAYS, roomType, ratePlan, ...blank } });

  function save({ last, price, ...values }: typeof form.values) {
    const length = (given: string | number) => (given === '' ? undefined : Number(given) || null);
    const closure = (given: string) => (given ? given === 'Closed' : undefined);
    const change = {
      ...values,
      to: addDays(last, 1),
      roomType: values.roomType || null,
      ratePlan: values.ratePlan || null,
      price: price.trim() || undefined,
      minStay: length(values.minStay),
      maxStay: length(values.maxStay),
      closed: closure(values.closed),
      closedToArrival: closure(values.closedToArrival),
      closedToDeparture: closure(values.closedToDeparture),
    };
    return mutate(SET_RATES, { input: { propertyId: property.id, changes: [change] } });
  }
  const nightCount = { min: 0, max: 365, allowDecimal: false, placeholder: 'No change' };
  return (
    <ActionForm form={form} submit="Save" run={save} done="The rates are set.">
      <FieldRow>
        <TextInput type="date" label="First night" required min={property.today} {...form.getInputProps('from')} />
        <TextInput type="date" label="Last night" required min={form.values.from} {...form.getInputProps('last')} />
      </FieldRow>
      <Checkbox.Group label="On" {...form.getInputProps('weekdays')}>
        <Group mt={4}>
          {Info.weekdays('short').map((label, at) => (
            <Checkbox key={label} value={WEEKDAYS[at]} label={label} />
          ))}
        </Group>
      </Checkbox.Group>
      <FieldRow>
        <ChoiceField
          label="Room type"
          placeholder="All"
          choices={choicesIn(property.roomTypes)}
          {...form.getInputProps('roomType')}
        />
        <ChoiceField
          label="Rate plan"
          placeholder="All, each at its percentage"
          choices={choicesIn(property.ratePlans)}
          {...form.getInputProps('ratePlan')}
        />
      </FieldRow>
      <FieldRow>
        <MoneyField
          label="Price"
          placeholder="No change"
          currency={property.currency}
          {...form.getInputProps('price')}
        />
        <NumberInput label="Minimum stay" {...nightCount} {...form.getInputProps('minStay')} />
        <NumberInput label="Maximum stay" {...nightCount} {...form.getInputProps('maxStay')} />
      </FieldRow>
      <FieldRow>
        {Object.entries(CLOSURES).map(([name, label]) => (
          <ChoiceField
            key={name}
            label={label}
            placeholder="No change"
            choices={['Open', 'Closed']}
            {...form.getInputProps(name)}
          />
        ))}
      </FieldRow>
      <Detail>A stay length of 0 lifts that limit. Bookings keep the prices that they were sold at.</Detail>
    </ActionForm>
  );
}
