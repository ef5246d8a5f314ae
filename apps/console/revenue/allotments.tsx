import { NumberInput, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { choicesIn } from '../inventories/inventory';
import { ActionButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { ChoiceField } from '../ui/choice-field';
import { DataTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { FieldRow } from '../ui/fields';
import { dateTime, number } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { fromLocal } from '../ui/local-time';
import { Panel } from '../ui/page';
import type { RevenueProps } from './network';

const ALLOTMENTS = graphql(`
  query Allotments($inventoryId: ID!) {
    allotments(inventoryId: $inventoryId) {
      channel
      class
      places
      releaseAt
    }
  }
`);

const SET = graphql(`
  mutation SetAllotment($input: SetAllotmentInput!) {
    setAllotment(input: $input) {
      places
    }
  }
`);

type Props = Pick<RevenueProps, 'inventory'>;

export function Allotments({ inventory }: Props) {
  const inventoryId = inventory.id;
  const add = (
    <DialogButton label="Set an allotment" permission="MANAGE_REVENUE" size="xs" variant="default">
      <AllotmentForm inventory={inventory} />
    </DialogButton>
  );
  return (
    <Panel
      flush
      title="Allotments"
      about="Places that one channel alone may sell, and beyond which it may not."
      actions={add}
    >
      <Loaded query={useApi(ALLOTMENTS, { inventoryId })}>
        {({ allotments }) => (
          <DataTable
            label="Allotments in force"
            rows={allotments}
            empty={<Empty title="No allotments">All channels sell from the same places.</Empty>}
            columns={[
              { title: 'Channel', cell: ({ channel }) => channel },
              { title: 'Class', cell: (allotment) => allotment.class },
              { title: 'Places', end: true, cell: ({ places }) => number(places) },
              { title: 'Released', cell: ({ releaseAt }) => (releaseAt ? dateTime(releaseAt) : 'Never') },
              {
                cell: ({ channel, class: pool }) => (
                  <ActionButton
                    {...IN_ROW}
                    label="Remove"
                    permission="MANAGE_REVENUE"
                    run={() => mutate(SET, { input: { inventoryId, channel, class: pool, places: 0 } })}
                  />
                ),
              },
            ]}
          />
        )}
      </Loaded>
    </Panel>
  );
}

function AllotmentForm({ inventory }: Props) {
  const { classes } = choicesIn(inventory);
  const form = useForm({ initialValues: { channel: '', class: classes?.[0] ?? '', places: 10, releaseAt: '' } });
  const save = ({ releaseAt, ...values }: typeof form.values) =>
    mutate(SET, {
      input: { ...values, inventoryId: inventory.id, releaseAt: releaseAt ? fromLocal(releaseAt, 'releaseAt') : null },
    });
  return (
    <ActionForm form={form} submit="Set" run={save} done="The allotment is in force.">
      <FieldRow>
        <TextInput label="Channel" required data-autofocus {...form.getInputProps('channel')} />
        <ChoiceField label="Class" required choices={classes} {...form.getInputProps('class')} />
      </FieldRow>
      <FieldRow>
        <NumberInput label="Places" required min={1} allowDecimal={false} {...form.getInputProps('places')} />
        <TextInput type="datetime-local" label="Release unsold places at" {...form.getInputProps('releaseAt')} />
      </FieldRow>
    </ActionForm>
  );
}
