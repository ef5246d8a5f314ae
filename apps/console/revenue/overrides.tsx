import { Checkbox, NumberInput, Select, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { DateTime } from 'luxon';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { OverrideKind, OverridesQuery } from '../generated/graphql';
import { choicesIn, type InventoryTerms, kindOf } from '../inventories/inventory';
import { isDated, tripNames } from '../inventories/trips';
import { actorName } from '../setup/history';
import { ActionButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { ChoiceField } from '../ui/choice-field';
import { DataTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { FieldRow, MoneyField } from '../ui/fields';
import { counted, dateTime, money, trip } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { fromLocal, toLocal } from '../ui/local-time';
import { Detail, Panel } from '../ui/page';
import { Allotments } from './allotments';
import { FareList } from './fare-list';
import type { RevenueProps } from './network';

const OVERRIDES = graphql(`
  query Overrides($inventoryId: ID!) {
    overrides(inventoryId: $inventoryId) {
      id
      kind
      from
      to
      match
      class
      family
      limit
      fares {
        from
        to
        family
      }
      actor
      reason
      expiresAt
      floor {
        amount
        currency
      }
    }
  }
`);

export const SET_OVERRIDE = graphql(`
  mutation SetOverride($input: SetOverrideInput!) {
    setOverride(input: $input) {
      id
    }
  }
`);

const LIFT = graphql(`
  mutation LiftOverride($inventoryId: ID!, $overrideId: ID!) {
    liftOverride(inventoryId: $inventoryId, overrideId: $overrideId)
  }
`);

const KINDS: Record<OverrideKind, string> = {
  CLOSE: 'Close',
  OPEN: 'Open',
  BID_PRICE_FLOOR: 'Sell for at least',
  LIMIT: 'Sell at most',
  BOOKING_LIMIT: 'Booking limit of',
};

export function Overrides({ inventory }: RevenueProps) {
  const inventoryId = inventory.id;
  function scopeOf({ from, to, match, class: pool, family, fares }: OverridesQuery['overrides'][number]) {
    const span = (from ?? to) && trip(tripNames(inventory)({ from: from ?? 'any', to: to ?? 'any' }));
    return (
      [span && match === 'SEGMENTS' ? `${fares ? 'These fares' : 'Anything'} over ${span}` : span, pool, family]
        .filter(Boolean)
        .join(' · ') || 'Everything'
    );
  }
  return (
    <>
      <Panel
        flush
        title="Overrides"
        about="An override outranks the policy until it expires, but never the capacity."
        actions={<AddOverrideButton inventory={inventory} />}
      >
        <Loaded query={useApi(OVERRIDES, { inventoryId })}>
          {({ overrides }) => (
            <DataTable
              label="Overrides in force"
              rows={overrides}
              empty={<Empty title="No overrides">The policy alone decides what is open.</Empty>}
              columns={[
                {
                  title: 'Rule',
                  cell: ({ kind, floor, limit }) =>
                    [KINDS[kind], floor && money(floor), limit !== null && counted(limit, 'place')]
                      .filter(Boolean)
                      .join(' '),
                },
                {
                  title: 'Applies to',
                  cell: (override) => (
                    <>
                      {scopeOf(override)}
                      {override.fares && (
                        <Detail>
                          <FareList inventory={inventory} fares={override.fares.map((trips) => ({ trips }))} />
                        </Detail>
                      )}
                    </>
                  ),
                },
                {
                  title: 'Reason',
                  cell: ({ reason, actor }) => (
                    <>
                      {reason}
                      <Detail>{actorName(actor)}</Detail>
                    </>
                  ),
                },
                { title: 'Until', cell: ({ expiresAt }) => dateTime(expiresAt) },
                { cell: ({ id }) => <LiftButton inventoryId={inventoryId} overrideId={id} /> },
              ]}
            />
          )}
        </Loaded>
      </Panel>
      <Allotments inventory={inventory} />
    </>
  );
}

export function LiftButton(ids: { inventoryId: string; overrideId: string }) {
  return (
    <ActionButton
      {...IN_ROW}
      label="Lift"
      permission="MANAGE_REVENUE"
      run={() => mutate(LIFT, ids)}
      done="The override is lifted."
    />
  );
}

const BLANK = {
  kind: 'CLOSE' as OverrideKind,
  from: '',
  to: '',
  class: '',
  family: '',
  overlapping: false,
  floor: '',
  limit: 0,
  reason: '',
};

interface Props {
  readonly inventory: InventoryTerms;
  readonly scope?: Partial<typeof BLANK>;
}

export function AddOverrideButton(props: Props) {
  return (
    <DialogButton label="Add an override" permission="MANAGE_REVENUE" size="xs">
      <OverrideForm {...props} />
    </DialogButton>
  );
}

function OverrideForm({ inventory, scope }: Props) {
  const form = useForm({ initialValues: { ...BLANK, ...scope, expiresAt: toLocal(DateTime.now().plus({ days: 7 })) } });
  const { stops, classes, families } = choicesIn(inventory);
  const { place, segment } = kindOf(inventory);
  const { kind } = form.values;
  const boundary = { choices: stops, type: isDated(inventory) ? 'date' : undefined, placeholder: 'Any' };

  function save(
    { from, to, family, overlapping, floor, limit, reason, expiresAt, class: pool }: typeof form.values,
    idempotencyKey: string,
  ) {
    const scope = {
      from: from || null,
      to: to || null,
      class: pool || null,
      family: family || null,
      match: overlapping ? 'SEGMENTS' : 'TRIP',
    } as const;
    const ruling = { kind, floor: kind === 'BID_PRICE_FLOOR' ? floor : null, limit: kind === 'LIMIT' ? limit : null };
    return mutate(SET_OVERRIDE, {
      input: {
        idempotencyKey,
        inventoryId: inventory.id,
        ...scope,
        ...ruling,
        reason,
        expiresAt: fromLocal(expiresAt, 'expiresAt'),
      },
    });
  }
  return (
    <ActionForm form={form} submit="Add" run={save} done="The override is in force.">
      <FieldRow>
        <Select
          label="Rule"
          // A booking limit is overridden where it is shown, on the Limits tab.
          data={Object.entries(KINDS).flatMap(([value, label]) => (value === 'BOOKING_LIMIT' ? [] : { value, label }))}
          {...form.getInputProps('kind')}
        />
        {kind === 'BID_PRICE_FLOOR' && (
          <MoneyField
            label={`For each ${place} and ${segment}`}
            currency={inventory.currency}
            required
            {...form.getInputProps('floor')}
          />
        )}
        {kind === 'LIMIT' && (
          <NumberInput label="Places" min={0} allowDecimal={false} required {...form.getInputProps('limit')} />
        )}
      </FieldRow>
      <FieldRow>
        <ChoiceField label="From" {...boundary} {...form.getInputProps('from')} />
        <ChoiceField label="To" {...boundary} {...form.getInputProps('to')} />
      </FieldRow>
      <Checkbox
        label={`Also anything else that uses one of these ${segment}s`}
        {...form.getInputProps('overlapping', { type: 'checkbox' })}
      />
      <FieldRow>
        <ChoiceField label="Class" placeholder="Any" choices={classes} {...form.getInputProps('class')} />
        <ChoiceField label="Fare family" placeholder="Any" choices={families} {...form.getInputProps('family')} />
      </FieldRow>
      <FieldRow>
        <TextInput label="Reason" required {...form.getInputProps('reason')} />
        <TextInput type="datetime-local" label="Until" required {...form.getInputProps('expiresAt')} />
      </FieldRow>
    </ActionForm>
  );
}
