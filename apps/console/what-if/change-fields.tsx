import { Checkbox, NumberInput, Stack, TextInput } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { ASSIGNMENT_CHOICES } from '../departures/departure';
import type { AssignmentMode, StartWhatIfInput } from '../generated/graphql';
import { choicesIn, type InventoryTerms, kindOf } from '../inventories/inventory';
import { ChoiceField } from '../ui/choice-field';
import { FieldRow, MoneyField } from '../ui/fields';
import { fromLocal } from '../ui/local-time';
import { RowEditor } from '../ui/row-editor';

/** An empty number field holds an empty string. */
type Typed = number | string;

export const NO_CHANGES = {
  line: '',
  from: '',
  through: '',
  startingAt: '',
  assignment: '' as AssignmentMode | '',
  capacity: [] as { section: string; places: number; class: string }[],
  fares: [] as { class: string; family: string; percent: number }[],
  elasticity: '' as Typed,
  overbooking: { limit: '' as Typed, cost: '' },
  spacing: '' as Typed,
  searchConversion: 0,
  sampled: false,
  perfectForecast: false,
};

export function changesInput(changes: typeof NO_CHANGES, networkId: string): Partial<StartWhatIfInput> {
  const { line, from, through, startingAt, assignment, capacity, fares, elasticity, overbooking, searchConversion } =
    changes;
  return {
    ...(line ? { line } : { networkId }),
    from: from || null,
    through: through || null,
    startingAt: startingAt ? fromLocal(startingAt, 'startingAt') : null,
    assignment: assignment || null,
    capacity: capacity.map((change) => ({ ...change, class: change.class || null })),
    fares: fares.map((change) => ({
      class: change.class || null,
      family: change.family || null,
      percent: Number(change.percent),
    })),
    elasticity: elasticity === '' ? null : -Number(elasticity),
    overbooking: overbooking.limit === '' ? null : { ...overbooking, limit: Number(overbooking.limit) },
    searchConversion: Number(searchConversion) / 100,
    spacing: changes.spacing === '' ? null : Number(changes.spacing),
    customers: changes.sampled ? 'FORECAST' : 'RECORDED',
    perfectForecast: changes.perfectForecast,
  };
}

const SECTIONS = { DEPARTURE: 'Coach', PROPERTY: 'Room type' };

export function ChangeFields({
  form,
  inventory,
}: {
  form: UseFormReturnType<typeof NO_CHANGES>;
  inventory: InventoryTerms;
}) {
  const { kind } = kindOf(inventory);
  const { classes, families } = choicesIn(inventory);
  const hasPeriod = kind === 'PROPERTY' || !!form.values.line;
  return (
    <Stack maw={960}>
      <FieldRow>
        {kind === 'DEPARTURE' && (
          <TextInput label="A whole line instead" placeholder="Only this network" {...form.getInputProps('line')} />
        )}
        <TextInput type="date" label="First day" disabled={!hasPeriod} {...form.getInputProps('from')} />
        <TextInput type="date" label="Last day" disabled={!hasPeriod} {...form.getInputProps('through')} />
        <TextInput
          type="datetime-local"
          label="Switch policy at"
          description="Earlier requests keep their answers."
          {...form.getInputProps('startingAt')}
        />
      </FieldRow>
      <FieldRow>
        {kind === 'DEPARTURE' && (
          <ChoiceField
            label="Seating"
            placeholder="As it is"
            choices={ASSIGNMENT_CHOICES}
            {...form.getInputProps('assignment')}
          />
        )}
        {kind === 'PROPERTY' && (
          <NumberInput
            label="Overbook by up to"
            description="Rooms of each type."
            min={0}
            allowDecimal={false}
            {...form.getInputProps('overbooking.limit')}
          />
        )}
        {kind === 'PROPERTY' && (
          <MoneyField
            label="Cost of turning a guest away"
            currency={inventory.currency}
            {...form.getInputProps('overbooking.cost')}
          />
        )}
        {kind === 'SHOW' && (
          <NumberInput
            label="Empty seats between parties"
            placeholder="As it is"
            min={0}
            max={10}
            allowDecimal={false}
            {...form.getInputProps('spacing')}
          />
        )}
        <NumberInput
          label="Unmet searches that would book"
          suffix="%"
          min={0}
          max={100}
          {...form.getInputProps('searchConversion')}
        />
        <NumberInput
          label="Demand lost for each 1% on fares"
          placeholder="As measured"
          suffix="%"
          min={0}
          max={5}
          disabled={form.values.fares.length === 0}
          {...form.getInputProps('elasticity')}
        />
      </FieldRow>
      {kind !== 'SHOW' && (
        <RowEditor
          form={form}
          list="capacity"
          noun="capacity change"
          blank={() => ({ section: '', places: 0, class: '' })}
          columns={[
            { title: SECTIONS[kind], cell: (bind) => <TextInput required {...bind('section')} /> },
            {
              title: 'Places',
              cell: (bind) => <NumberInput required min={0} allowDecimal={false} {...bind('places')} />,
            },
            { title: 'Class, if it is new', cell: (bind) => <ChoiceField choices={classes} {...bind('class')} /> },
          ]}
        />
      )}
      <RowEditor
        form={form}
        list="fares"
        noun="fare change"
        blank={() => ({ class: '', family: '', percent: 5 })}
        columns={[
          { title: 'Class', cell: (bind) => <ChoiceField placeholder="Any" choices={classes} {...bind('class')} /> },
          {
            title: 'Fare family',
            cell: (bind) => <ChoiceField placeholder="Any" choices={families} {...bind('family')} />,
          },
          { title: 'Change', cell: (bind) => <NumberInput required suffix="%" {...bind('percent')} /> },
        ]}
      />
      {kind !== 'PROPERTY' && (
        <Checkbox
          label="Draw customers from the forecast"
          description="Instead of the recorded requests. Those who choose may then move to another fare or train."
          {...form.getInputProps('sampled', { type: 'checkbox' })}
        />
      )}
      <Checkbox
        label="Plan with a perfect forecast"
        description="It flatters the policies, and shows how much better forecasts could bring."
        {...form.getInputProps('perfectForecast', { type: 'checkbox' })}
      />
    </Stack>
  );
}
