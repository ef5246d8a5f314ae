import { SimpleGrid, Text } from '@mantine/core';
import { useForm } from '@mantine/form';
import { mutate } from '../api/cache';
import { fareName } from '../desk/booking';
import { graphql } from '../generated';
import { ActionForm } from '../ui/action-form';
import { DataTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialog';
import { MoneyField } from '../ui/fields';
import { money, number } from '../ui/format';
import { Panel } from '../ui/page';
import { Meter } from '../ui/stats';
import type { ShowProps } from './show';

const SET_PRICES = graphql(`
  mutation SetShowPrices($input: SetShowPricesInput!) {
    setShowPrices(input: $input) {
      id
    }
  }
`);

export function Zones({ show }: ShowProps) {
  const pricesIn = (zone: string) =>
    show.prices
      .filter((price) => price.zone === zone)
      .map(({ family, price }) => (show.fareFamilies.length > 1 ? `${family} ${money(price)}` : money(price)));
  const change = !show.cancelled && (
    <DialogButton label="Change prices" variant="default" permission="MANAGE_INVENTORY">
      <PricesForm show={show} />
    </DialogButton>
  );
  return (
    <Panel flush title="Zones" actions={change}>
      <DataTable
        label="Zones"
        rows={show.zones}
        columns={[
          { title: 'Zone', cell: ({ code }) => code },
          { title: 'Price', cell: ({ code }) => pricesIn(code).join(' · ') || 'Not on sale' },
          { title: 'Occupancy', fit: true, cell: ({ taken, seats }) => <Meter share={taken / seats} /> },
          { title: 'Seats', end: true, cell: ({ seats }) => number(seats) },
          { title: 'Free', end: true, cell: ({ free }) => number(free) },
          { title: 'Largest party that fits', end: true, cell: ({ largestParty }) => number(largestParty) },
        ]}
      />
    </Panel>
  );
}

function PricesForm({ show }: ShowProps) {
  const priceOf = (zone: string, family: string) =>
    show.prices.find((one) => one.zone === zone && one.family === family)?.price.amount ?? '';
  const cells = show.zones.flatMap(({ code: zone }) =>
    show.fareFamilies.map(({ code: family }) => ({ zone, family, price: priceOf(zone, family) })),
  );
  const form = useForm({ initialValues: { cells } });
  const fareFamilies = show.fareFamilies.map(({ exchangeFee, ...family }) => ({
    ...family,
    exchangeable: !!exchangeFee,
    exchangeFee: exchangeFee?.amount,
  }));
  return (
    <ActionForm
      form={form}
      submit="Save"
      run={(values) =>
        mutate(SET_PRICES, {
          input: { showId: show.id, fareFamilies, prices: values.cells.filter(({ price }) => price) },
        })
      }
    >
      <Text>For one seat. Leave a price empty to take it off sale. Tickets already sold keep theirs.</Text>
      <SimpleGrid cols={{ base: 1, xs: 3 }}>
        {cells.map(({ zone, family }, at) => (
          <MoneyField
            key={at}
            label={fareName({ class: zone, family })}
            currency={show.currency}
            {...form.getInputProps(`cells.${at}.price`)}
          />
        ))}
      </SimpleGrid>
    </ActionForm>
  );
}
