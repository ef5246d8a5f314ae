import { Badge, Group, NumberInput, Select, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { DateTime } from 'luxon';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { BookingLimitsQuery } from '../generated/graphql';
import { choicesIn, type InventoryTerms, kindOf } from '../inventories/inventory';
import { isDated } from '../inventories/trips';
import { actorName } from '../setup/history';
import { ActionForm } from '../ui/action-form';
import { useAddress } from '../ui/address';
import { DataTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { FieldRow } from '../ui/fields';
import { counted, date, dateTime, number } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { fromLocal, toLocal } from '../ui/local-time';
import { Detail, Panel } from '../ui/page';
import { FareList, spanName } from './fare-list';
import type { RevenueProps } from './network';
import { LiftButton, SET_OVERRIDE } from './overrides';
import { useWeek } from './week';

const BOOKING_LIMITS = graphql(`
  query BookingLimits($inventoryId: ID!, $class: String, $from: String, $to: String) {
    bookingLimits(inventoryId: $inventoryId, class: $class, from: $from, to: $to) {
      from
      to
      match
      nesting
      free
      limits {
        id
        limit
        sold
        available
        fares {
          trips {
            from
            to
            family
          }
          price {
            amount
            currency
          }
        }
        overrides {
          id
          limit
          actor
          reason
          expiresAt
        }
      }
    }
  }
`);

type Nest = BookingLimitsQuery['bookingLimits'][number];
type Limit = Nest['limits'][number];

const COUNTS = {
  STANDARD: 'Standard nesting: a limit counts the sales of its own class and of those below it.',
  THEFT: 'Theft nesting: every sale counts against every limit.',
};

export function Limits({ network, inventory }: RevenueProps) {
  const { classes = [] } = choicesIn(inventory);
  const [{ pool }, update] = useAddress({ pool: classes[0] });
  const { week, weekField } = useWeek(inventory);
  const query = useApi(BOOKING_LIMITS, { inventoryId: inventory.id, class: pool, ...week }, { keep: true });
  if (network.controls?.kind !== 'nested-limits') {
    return (
      <Panel flush>
        <Empty title="The controls in force have no booking limits">
          To sell by limits, pick a policy such as EMSR-b or virtual nesting on the Policy tab.
        </Empty>
      </Panel>
    );
  }
  return (
    <>
      {(week !== undefined || classes.length > 1) && (
        <Group gap="xs">
          {weekField}
          {classes.length > 1 && (
            <Select size="xs" label="Class" data={classes} value={pool} onChange={(pool) => update({ pool })} />
          )}
        </Group>
      )}
      <Loaded query={query}>
        {({ bookingLimits }) =>
          bookingLimits.length > 0 ? (
            bookingLimits.map((nest, at) => <NestPanel key={at} nest={nest} inventory={inventory} />)
          ) : (
            <Panel flush>
              <Empty title="There are no limits here">The plan has no demand for this class or these dates.</Empty>
            </Panel>
          )
        }
      </Loaded>
    </>
  );
}

function nameOf(nest: Nest, inventory: InventoryTerms): string {
  if (inventory.__typename === 'Show') return 'The show';
  if (nest.match === 'TRIP')
    return `${isDated(inventory) ? 'Stay' : 'Trip'} ${spanName(inventory, nest.limits[0].fares[0].trips)}`;
  return isDated(inventory) ? `Night of ${date(nest.from)}` : `Leg ${spanName(inventory, [nest])}`;
}

function NestPanel({ nest, inventory }: { nest: Nest; inventory: InventoryTerms }) {
  const name = nameOf(nest, inventory);
  const { place } = kindOf(inventory);
  return (
    <Panel flush title={name} about={`${counted(nest.free, place)} free. ${COUNTS[nest.nesting]}`}>
      <DataTable
        label={`Booking limits: ${name}`}
        // Rows go by rank, so that an open dialog outlives a new plan.
        rows={nest.limits.map((limit) => ({ limit }))}
        columns={[
          { title: 'Class', fit: true, cell: (_, rank) => rank + 1 },
          { title: 'Fares', cell: ({ limit }) => <ClassFares inventory={inventory} limit={limit} /> },
          {
            title: 'Limit',
            end: true,
            cell: ({ limit: { limit, overrides } }) =>
              overrides.length > 0 ? <strong>{overrides.map((own) => own.limit).join(', ')}</strong> : number(limit),
          },
          { title: 'Sold', end: true, cell: ({ limit }) => number(limit.sold) },
          {
            title: 'Can sell',
            end: true,
            fit: true,
            cell: ({ limit }) => (limit.available > 0 ? number(limit.available) : <Badge color="gray">Closed</Badge>),
          },
          { title: 'Protected', end: true, cell: ({ limit }) => number(nest.free - limit.available) },
          {
            fit: true,
            cell: ({ limit }, rank) => (
              <>
                <DialogButton
                  {...IN_ROW}
                  label="Override"
                  title={`${name}: class ${rank + 1} and below`}
                  permission="MANAGE_REVENUE"
                >
                  <LimitForm inventory={inventory} limit={limit} />
                </DialogButton>
                {limit.overrides.map(({ id }) => (
                  <LiftButton key={id} inventoryId={inventory.id} overrideId={id} />
                ))}
              </>
            ),
          },
        ]}
      />
    </Panel>
  );
}

function ClassFares({ inventory, limit: { fares, limit, overrides } }: { inventory: InventoryTerms; limit: Limit }) {
  return (
    <>
      <FareList inventory={inventory} fares={fares} />
      {overrides.map(({ id, limit: own, actor, reason, expiresAt }) => (
        <Detail key={id}>
          {`${actorName(actor)} set ${own} in place of ${limit}, until ${dateTime(expiresAt)}: ${reason}`}
        </Detail>
      ))}
    </>
  );
}

function LimitForm({ inventory, limit: shown }: { inventory: InventoryTerms; limit: Limit }) {
  const form = useForm({
    initialValues: {
      // That of the class as it was when the dialog opened.
      bookingLimitId: shown.id,
      limit: shown.overrides.at(0)?.limit ?? shown.limit,
      reason: '',
      expiresAt: toLocal(DateTime.now().plus({ days: 7 })),
    },
  });
  const save = ({ expiresAt, ...values }: typeof form.values, idempotencyKey: string) =>
    mutate(SET_OVERRIDE, {
      input: {
        ...values,
        idempotencyKey,
        inventoryId: inventory.id,
        kind: 'BOOKING_LIMIT',
        expiresAt: fromLocal(expiresAt, 'expiresAt'),
      },
    });
  return (
    <ActionForm form={form} submit="Set the limit" run={save} done="The limit is in force.">
      <Text>
        Your limit includes the {number(shown.sold)} already sold, and stays with these fares through later plans. The
        limits of other classes still hold.
      </Text>
      <FieldRow>
        <NumberInput label="Limit" min={0} allowDecimal={false} required {...form.getInputProps('limit')} />
        <TextInput type="datetime-local" label="Until" required {...form.getInputProps('expiresAt')} />
      </FieldRow>
      <TextInput label="Reason" required {...form.getInputProps('reason')} />
    </ActionForm>
  );
}
