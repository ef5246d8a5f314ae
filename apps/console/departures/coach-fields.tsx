import { NumberInput, TextInput } from '@mantine/core';
import { useApi } from '../api/hooks';
import type { CoachInput } from '../generated/graphql';
import { COACH_TYPES } from '../seating/coach-types';
import { ChoiceField } from '../ui/choice-field';
import { type ListForm, RowEditor } from '../ui/row-editor';

export const FIRST_COACH = { code: '1', type: '', seats: 60, class: 'STANDARD' };

export type CoachRow = typeof FIRST_COACH;

export function coachInput({ code, type, seats, class: pool }: CoachRow): CoachInput {
  return type ? { code, type, class: pool } : { code, seats: Number(seats), class: pool };
}

export function CoachFields({ form }: { form: ListForm<'coaches', CoachRow> }) {
  const types = useApi(COACH_TYPES, {}).data?.coachTypes ?? [];
  const choices = types.map(({ code, name }) => ({ value: code, label: name }));
  return (
    <RowEditor
      form={form}
      list="coaches"
      noun="coach"
      least={1}
      blank={(rows) => ({ ...rows[rows.length - 1], code: `${rows.length + 1}` })}
      columns={[
        { title: 'Coach number', width: 100, cell: (bind) => <TextInput required {...bind('code')} /> },
        types.length > 0 && {
          title: 'Seat plan',
          cell: (bind) => <ChoiceField placeholder="Numbered from 1" choices={choices} {...bind('type')} />,
        },
        {
          title: 'Seats',
          width: 90,
          cell: (bind, { type }) => (
            <NumberInput
              required
              min={1}
              allowDecimal={false}
              {...bind('seats')}
              {...(type && { disabled: true, value: types.find(({ code }) => code === type)?.seats.length })}
            />
          ),
        },
        { title: 'Class', cell: (bind) => <TextInput required {...bind('class')} /> },
      ]}
    />
  );
}
