import { NumberInput, Select, SimpleGrid, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useNavigate } from 'react-router';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { ActionForm } from '../ui/action-form';
import { Empty } from '../ui/empty';
import { FieldRow, MoneyField } from '../ui/fields';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { CURRENCIES, fromLocal } from '../ui/local-time';
import { type Venue, VENUES, zonesOf } from './venue';

const CREATE = graphql(`
  mutation CreateShow($input: CreateShowInput!) {
    createShow(input: $input) {
      id
    }
  }
`);

export function NewShow() {
  return (
    <Loaded query={useApi(VENUES, {})}>
      {({ venues }) =>
        venues.length > 0 ? (
          <ShowForm venues={venues} />
        ) : (
          <Empty title="There is no venue yet" action={<LinkButton label="Set one up" to="/venues" />}>
            A show takes its seats from a venue.
          </Empty>
        )
      }
    </Loaded>
  );
}

const blankPrices = (venue: Venue) => zonesOf(venue).map((zone) => ({ zone, price: '' }));

function ShowForm({ venues }: { venues: readonly Venue[] }) {
  const navigate = useNavigate();
  const form = useForm({
    initialValues: {
      title: '',
      code: '',
      venue: venues[0].code,
      startsAt: '',
      currency: 'EUR',
      spacing: 0,
      refundPercent: 100,
      prices: blankPrices(venues[0]),
    },
  });
  const venueCoded = (code: string | null) => venues.find((one) => one.code === code) ?? venues[0];
  const { timeZone } = venueCoded(form.values.venue);

  async function create(
    { code, startsAt, refundPercent, spacing, ...values }: typeof form.values,
    idempotencyKey: string,
  ) {
    const input = {
      ...values,
      idempotencyKey,
      code: code || values.title,
      startsAt: fromLocal(startsAt, 'startsAt', timeZone),
      spacing: Number(spacing),
      fareFamilies: [{ code: 'STANDARD', name: 'Standard', refundPercent: Number(refundPercent) }],
    };
    await navigate(`/shows/${(await mutate(CREATE, { input })).createShow.id}`);
  }
  return (
    <ActionForm form={form} submit="Put on sale" run={create}>
      <FieldRow>
        <TextInput label="Title" required data-autofocus {...form.getInputProps('title')} />
        <TextInput label="Code" placeholder="The title" {...form.getInputProps('code')} />
      </FieldRow>
      <FieldRow>
        <Select
          label="Venue"
          data={venues.map(({ code, name }) => ({ value: code, label: name }))}
          {...form.getInputProps('venue')}
          onChange={(code) => form.setValues({ venue: venueCoded(code).code, prices: blankPrices(venueCoded(code)) })}
        />
        <TextInput
          label="Starts"
          type="datetime-local"
          required
          description={timeZone}
          {...form.getInputProps('startsAt')}
        />
      </FieldRow>
      <FieldRow>
        <NumberInput
          label="Empty seats between parties"
          min={0}
          max={10}
          allowDecimal={false}
          {...form.getInputProps('spacing')}
        />
        <NumberInput
          label="Refund on cancelling"
          suffix="%"
          min={0}
          max={100}
          allowDecimal={false}
          {...form.getInputProps('refundPercent')}
        />
        <Select label="Currency" searchable limit={30} data={CURRENCIES} {...form.getInputProps('currency')} />
      </FieldRow>
      <SimpleGrid cols={{ base: 1, xs: 3 }}>
        {form.values.prices.map(({ zone }, at) => (
          <MoneyField
            key={zone}
            label={`Price in zone ${zone}`}
            required
            currency={form.values.currency}
            {...form.getInputProps(`prices.${at}.price`)}
          />
        ))}
      </SimpleGrid>
    </ActionForm>
  );
}
