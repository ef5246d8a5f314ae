import { Input, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { ConfirmButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { DialogButton } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { FieldRow } from '../ui/fields';
import { counted } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Page, Panel } from '../ui/page';
import { RowEditor } from '../ui/row-editor';
import { SeatPlan } from '../ui/seat-plan';
import { COACH_TYPES, type CoachType } from './coach-types';
import { readPlan, type TypedPlan, writePlan } from './plan-notation';

const SAVE = graphql(`
  mutation SaveCoachType($input: SaveCoachTypeInput!) {
    saveCoachType(input: $input) {
      code
    }
  }
`);

const DELETE = graphql(`
  mutation DeleteCoachType($code: String!) {
    deleteCoachType(code: $code)
  }
`);

const OPEN_SALOON: TypedPlan = {
  rows: [{ names: '1-15', benches: 'A B | C D' }],
  attributes: [
    { name: 'window', seats: '*A *D' },
    { name: 'aisle', seats: '*B *C' },
  ],
};

export default function CoachTypesPage() {
  const add = (
    <DialogButton label="Add a coach type" permission="MANAGE_INVENTORY">
      <CoachTypeForm />
    </DialogButton>
  );
  return (
    <Page
      title="Coach types"
      about="Seat plans for new departures. A departure keeps the plan that it was made with."
      actions={add}
    >
      <Loaded query={useApi(COACH_TYPES, {})}>
        {({ coachTypes }) =>
          coachTypes.length > 0 ? (
            coachTypes.map((type) => <CoachTypePanel key={type.code} type={type} />)
          ) : (
            <Panel>
              <Empty title="No coach types">
                Without one, a coach's seats are numbered from 1, and nobody can ask for a window.
              </Empty>
            </Panel>
          )
        }
      </Loaded>
    </Page>
  );
}

function CoachTypePanel({ type }: { type: CoachType }) {
  const { code, name, seats } = type;
  const look = { size: 'xs', variant: 'default', permission: 'MANAGE_INVENTORY' } as const;
  const actions = (
    <>
      <DialogButton {...look} label="Edit" title={`Edit ${name}`}>
        <CoachTypeForm type={type} />
      </DialogButton>
      <ConfirmButton {...look} label="Delete" run={() => mutate(DELETE, { code })}>
        New departures can no longer use {name}. Those that have it keep it.
      </ConfirmButton>
    </>
  );
  return (
    <Panel title={name} about={[code, type.class, counted(seats.length, 'seat')].join(' · ')} actions={actions}>
      <SeatPlan label={`Seats of ${name}`} seats={seats} shape="coach" />
    </Panel>
  );
}

function CoachTypeForm({ type }: { type?: CoachType }) {
  const form = useForm({
    initialValues: {
      code: type?.code ?? '',
      name: type?.name ?? '',
      class: type?.class ?? 'STANDARD',
      ...(type ? writePlan(type) : OPEN_SALOON),
    },
  });
  const save = ({ code, name, class: pool, ...plan }: typeof form.values) =>
    mutate(SAVE, { input: { code, name: name || null, class: pool, plan: readPlan(plan) } });
  return (
    <ActionForm form={form} submit="Save" run={save} done="The coach type is saved.">
      <FieldRow>
        <TextInput label="Code" required disabled={!!type} data-autofocus {...form.getInputProps('code')} />
        <TextInput label="Name" {...form.getInputProps('name')} />
        <TextInput label="Class" required {...form.getInputProps('class')} />
      </FieldRow>
      <Input.Description>A block is rows of one shape. In its seats, a bar marks the aisle.</Input.Description>
      <RowEditor
        form={form}
        list="rows"
        noun="block"
        least={1}
        blank={() => ({ names: '', benches: 'A B | C D' })}
        columns={[
          { title: 'Rows', cell: (bind) => <TextInput required {...bind('names')} /> },
          { title: 'Seats', cell: (bind) => <TextInput required {...bind('benches')} /> },
        ]}
      />
      <Input.Description>
        Mark a seat (12A), a row (12*) or one seat of every row (*A). Seats marked wheelchair are given out last.
      </Input.Description>
      <RowEditor
        form={form}
        list="attributes"
        noun="mark"
        blank={() => ({ name: 'wheelchair', seats: '' })}
        columns={[
          { title: 'Word', cell: (bind) => <TextInput required {...bind('name')} /> },
          { title: 'Seats', cell: (bind) => <TextInput required {...bind('seats')} /> },
        ]}
      />
    </ActionForm>
  );
}
