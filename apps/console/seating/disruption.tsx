import { Group, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import type { DepartureProps } from '../departures/departure';
import { graphql } from '../generated';
import { ActionForm } from '../ui/action-form';
import { DataTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { counted } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import { BlockForm, SwapForm } from './disruption-forms';
import { PartiesTable, Reseating } from './reseating';

const DISRUPTIONS = graphql(`
  query Disruptions($id: ID!) {
    departure(id: $id) {
      blocks {
        coach
        seats
        reason
      }
      unseated {
        ...Party
      }
    }
  }
`);

const CANCEL = graphql(`
  mutation CancelDeparture($input: CancelDepartureInput!) {
    cancelDeparture(input: $input) {
      id
    }
  }
`);

export function Disruption({ departure }: DepartureProps) {
  const { id: departureId, coaches, cancelled } = departure;
  const actions = !cancelled && (
    <Group gap="xs">
      <DialogButton label="Take seats out of use" permission="OPERATE" size="xs" width={960}>
        <BlockForm departure={departure} />
      </DialogButton>
      <DialogButton label="Swap the train" permission="OPERATE" size="xs" variant="default" width={960}>
        <SwapForm departure={departure} />
      </DialogButton>
      <DialogButton label="Cancel the departure" permission="MANAGE_INVENTORY" size="xs" variant="default" width="md">
        <CancelForm departure={departure} />
      </DialogButton>
    </Group>
  );
  const isWhole = (coach: string, seats: readonly string[]) =>
    coaches.find(({ code }) => code === coach)?.seats === seats.length;
  return (
    <Loaded query={useApi(DISRUPTIONS, { id: departureId })}>
      {({ departure: state }) =>
        state && (
          <>
            {state.unseated.length > 0 && (
              <Panel
                flush
                title="Parties with no place"
                about="They get any places that come free, in this order, and may cancel or exchange free of charge."
              >
                <PartiesTable label="Unseated parties" parties={state.unseated} departure={departure} />
              </Panel>
            )}
            <Panel flush title="Out of use" about="You see who would move before anything changes." actions={actions}>
              <DataTable
                label="Blocked seats"
                rows={state.blocks.map((block) => ({ ...block, id: `${block.coach} ${block.seats[0]}` }))}
                empty={<Empty title="Every seat is in use" />}
                columns={[
                  { title: 'Coach', fit: true, cell: ({ coach }) => coach },
                  {
                    title: 'Seats',
                    cell: ({ coach, seats }) =>
                      isWhole(coach, seats) ? `The whole coach (${counted(seats.length, 'seat')})` : seats.join(', '),
                  },
                  { title: 'Reason', cell: ({ reason }) => reason },
                  {
                    cell: ({ coach, seats }) => (
                      <DialogButton {...IN_ROW} label="Put back in use" permission="OPERATE" width={960}>
                        <Reseating
                          departure={departure}
                          input={{ departureId, reason: 'Back in use', unblock: [{ coach, seats }] }}
                        />
                      </DialogButton>
                    ),
                  },
                ]}
              />
            </Panel>
          </>
        )
      }
    </Loaded>
  );
}

function CancelForm({ departure }: DepartureProps) {
  const form = useForm({ initialValues: { reason: '' } });
  return (
    <ActionForm
      form={form}
      submit="Cancel and refund everyone"
      danger
      run={({ reason }) => mutate(CANCEL, { input: { departureId: departure.id, reason } })}
      done="The departure is cancelled."
    >
      <Text>
        Sales stop, and every journey on {departure.code} is cancelled with a full refund. This cannot be undone.
      </Text>
      <TextInput label="Reason" required data-autofocus {...form.getInputProps('reason')} />
    </ActionForm>
  );
}
