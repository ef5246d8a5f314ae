import { Checkbox, NumberInput, Select, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useNavigate } from 'react-router';
import { mutate } from '../api/cache';
import { familyColumns } from '../departures/tariff-fields';
import { graphql } from '../generated';
import { ActionForm } from '../ui/action-form';
import { FieldRow } from '../ui/fields';
import { CURRENCIES, TIME_ZONES } from '../ui/local-time';
import { Panel } from '../ui/page';
import { RowEditor } from '../ui/row-editor';
import type { Property } from './property';
import { BLANK_TYPE, roomTypeInput, type SetUpValues, setUpValues, STANDARD_PLAN } from './set-up-values';

const CREATE = graphql(`
  mutation CreateProperty($input: CreatePropertyInput!) {
    saved: createProperty(input: $input) {
      id
    }
  }
`);
const UPDATE = graphql(`
  mutation UpdateProperty($input: UpdatePropertyInput!) {
    saved: updateProperty(input: $input) {
      id
    }
  }
`);

const WHOLE = { required: true, min: 0, allowDecimal: false };
const AMOUNT = { inputMode: 'decimal' } as const;

export function SetUpForm({ property }: { property?: Property }) {
  const navigate = useNavigate();
  const form = useForm({ initialValues: setUpValues(property) });
  const fixed = { readOnly: !!property, variant: property ? 'filled' : undefined };

  async function save({ code, currency, timeZone, roomTypes, ...rest }: SetUpValues, idempotencyKey: string) {
    const setUp = { ...rest, roomTypes: roomTypes.map(roomTypeInput) };
    const { saved } = await (property
      ? mutate(UPDATE, { input: { ...setUp, propertyId: property.id } })
      : mutate(CREATE, { input: { ...setUp, code, currency, timeZone, idempotencyKey } }));
    await navigate(`/properties/${saved.id}`);
  }
  const types = { form, list: 'roomTypes', noun: 'room type' } as const;
  const typeName = {
    title: 'Room type',
    width: 160,
    cell: (_: unknown, { name }: typeof BLANK_TYPE) => <Text mt={7}>{name || 'Not yet named'}</Text>,
  };
  return (
    <ActionForm
      form={form}
      submit={property ? 'Save' : 'Put on sale'}
      run={save}
      done={property ? 'The property is saved.' : 'The property is on sale.'}
    >
      <Panel title="Property">
        <Stack>
          <FieldRow>
            <TextInput label="Name" required {...form.getInputProps('name')} />
            <TextInput label="Short code" required {...fixed} {...form.getInputProps('code')} />
            <Select label="Time zone" searchable data={TIME_ZONES} {...fixed} {...form.getInputProps('timeZone')} />
            <Select label="Currency" searchable data={CURRENCIES} {...fixed} {...form.getInputProps('currency')} />
          </FieldRow>
          <FieldRow>
            <TextInput type="time" label="Check-in from" required {...form.getInputProps('checkInTime')} />
            <NumberInput label="Days on sale ahead" {...WHOLE} {...form.getInputProps('horizonDays')} />
            <NumberInput label="Days that a policy plans ahead" {...WHOLE} {...form.getInputProps('planningDays')} />
          </FieldRow>
        </Stack>
      </Panel>
      <Panel
        title="Room types"
        about={`The rate is for one night, in ${form.values.currency}, wherever the calendar sets none.`}
      >
        <RowEditor
          {...types}
          least={1}
          blank={() => BLANK_TYPE}
          columns={[
            { title: 'Code', width: 110, cell: (bind) => <TextInput required {...bind('code')} /> },
            { title: 'Name', cell: (bind) => <TextInput required {...bind('name')} /> },
            { title: 'Rooms', cell: (bind) => <TextInput required placeholder="101-120, 201" {...bind('rooms')} /> },
            { title: 'Rate', width: 110, cell: (bind) => <TextInput required {...AMOUNT} {...bind('rate')} /> },
          ]}
        />
      </Panel>
      <Panel title="Rate plans">
        <RowEditor
          form={form}
          list="ratePlans"
          noun="rate plan"
          least={1}
          blank={() => ({ ...STANDARD_PLAN, code: '', name: '' })}
          columns={familyColumns.toSpliced(2, 0, {
            title: 'Of the rate (%)',
            width: 80,
            cell: (bind) => <NumberInput {...WHOLE} {...bind('percent')} />,
          })}
        />
      </Panel>
      <Panel
        title="Overbooking"
        about="With a limit of 0 it is off. The cost is all that a guest who is turned away costs for a night."
      >
        <RowEditor
          {...types}
          columns={[
            typeName,
            { title: 'Limit (rooms)', cell: (bind) => <NumberInput {...WHOLE} {...bind('overbooking.limit')} /> },
            {
              title: 'Cost',
              cell: (bind, { overbooking: { limit } }) => (
                <TextInput {...AMOUNT} required disabled={!limit} {...bind('overbooking.cost')} />
              ),
            },
            {
              title: 'Guests who come (%)',
              cell: (bind, { overbooking: { limit } }) => (
                <NumberInput
                  min={1}
                  max={100}
                  placeholder="Learned"
                  disabled={!limit}
                  {...bind('overbooking.showPercent')}
                />
              ),
            },
            {
              title: 'Optimise each night',
              cell: (bind, { overbooking: { limit } }) => (
                <Checkbox mt={8} disabled={!limit} {...bind('overbooking.optimise', 'checkbox')} />
              ),
            },
          ]}
        />
      </Panel>
      <Panel
        title="Limits for a pricing policy"
        about="Elasticity is the percentage of demand that is lost for each 1% above the listed rate."
      >
        <RowEditor
          {...types}
          columns={[
            typeName,
            { title: 'Floor', cell: (bind) => <TextInput {...AMOUNT} placeholder="None" {...bind('pricing.floor')} /> },
            {
              title: 'Ceiling',
              cell: (bind) => <TextInput {...AMOUNT} placeholder="None" {...bind('pricing.ceiling')} />,
            },
            {
              title: 'Round to',
              cell: (bind) => <TextInput {...AMOUNT} placeholder="The smallest coin" {...bind('pricing.step')} />,
            },
            {
              title: 'Elasticity',
              cell: (bind) => <NumberInput required min={0.05} max={20} step={0.1} {...bind('pricing.elasticity')} />,
            },
          ]}
        />
      </Panel>
    </ActionForm>
  );
}
