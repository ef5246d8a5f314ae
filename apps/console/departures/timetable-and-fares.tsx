import { Fieldset, Stack } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useState } from 'react';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { useCan } from '../api/session';
import { graphql } from '../generated';
import type { TariffQuery } from '../generated/graphql';
import { ActionForm } from '../ui/action-form';
import { DataTable } from '../ui/data-table';
import { distinct } from '../ui/fields';
import { dateTime, time } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import type { DepartureProps } from './departure';
import { FamilyFields, faresOf, PriceFields, priceKey, type Prices } from './tariff-fields';

const TARIFF = graphql(`
  query Tariff($id: ID!) {
    departure(id: $id) {
      fareFamilies {
        code
        name
        refundPercent
        deadlineMinutes
        advanceMinutes
        exchangeFee {
          amount
        }
      }
      fares {
        from
        to
        class
        family
        price {
          amount
        }
      }
    }
  }
`);

const SET_FARES = graphql(`
  mutation SetFares($input: SetFaresInput!) {
    setFares(input: $input) {
      id
    }
  }
`);

export function TimetableAndFares({ departure }: DepartureProps) {
  const { id, stops, currency } = departure;
  const zoneOf = ({ timeZone }: (typeof stops)[number]) => timeZone ?? departure.timeZone;
  const boards = (at: number) => stops[at].boarding && at < stops.length - 1;
  return (
    <>
      <Panel flush title="Timetable">
        <DataTable
          label="Stops"
          rows={stops}
          columns={[
            { title: 'Stop', cell: ({ name }) => name },
            {
              title: 'Arrives',
              cell: (stop, at) => at > 0 && (stop.alighting ? time(stop.arrivesAt, zoneOf(stop)) : 'No alighting'),
            },
            {
              title: 'Leaves',
              cell: (stop, at) =>
                boards(at) ? time(stop.departsAt, zoneOf(stop)) : at < stops.length - 1 && 'No boarding',
            },
            { title: 'Sales close', cell: (stop, at) => boards(at) && dateTime(stop.salesCloseAt, zoneOf(stop)) },
          ]}
        />
      </Panel>
      <Panel
        title="Fares"
        about={`For one passenger, in ${currency}. Bookings keep the price and rules that they were sold under.`}
      >
        <Loaded query={useApi(TARIFF, { id }, { live: false })}>
          {(data) => data.departure && <TariffForm departure={departure} tariff={data.departure} />}
        </Loaded>
      </Panel>
    </>
  );
}

function TariffForm({ departure, tariff }: DepartureProps & { tariff: NonNullable<TariffQuery['departure']> }) {
  const editable = useCan()('MANAGE_INVENTORY');
  const fareFamilies = tariff.fareFamilies.map(({ exchangeFee, ...family }) => ({
    ...family,
    exchangeable: !!exchangeFee,
    exchangeFee: exchangeFee?.amount ?? '0',
  }));
  const form = useForm({ initialValues: { fareFamilies } });
  const [prices, setPrices] = useState<Prices>(() =>
    Object.fromEntries(tariff.fares.map((fare) => [priceKey(fare), fare.price.amount])),
  );
  const shape = {
    stops: departure.stops,
    classes: distinct(departure.coaches.map((coach) => coach.class)),
    families: form.values.fareFamilies,
  };
  const fields = (
    <Fieldset variant="unstyled" miw={0} disabled={!editable}>
      <Stack>
        <FamilyFields form={form} />
        <PriceFields shape={shape} prices={prices} onChange={setPrices} />
      </Stack>
    </Fieldset>
  );
  if (!editable) return fields;
  const save = (values: typeof form.values) =>
    mutate(SET_FARES, { input: { departureId: departure.id, ...values, fares: faresOf(shape, prices) } });
  return (
    <ActionForm form={form} submit="Save fares" run={save} done="The fares are saved.">
      {fields}
    </ActionForm>
  );
}
