import { Checkbox, Select, Text, TextInput } from '@mantine/core';
import { useForm, type UseFormReturnType } from '@mantine/form';
import { type ReactNode, useState } from 'react';
import { request } from '../api/client';
import { useApi } from '../api/hooks';
import { CoachFields, coachInput, type CoachRow } from '../departures/coach-fields';
import type { DepartureProps } from '../departures/departure';
import { graphql } from '../generated';
import type { DisruptionInput } from '../generated/graphql';
import { ActionForm } from '../ui/action-form';
import { Loaded } from '../ui/loaded';
import { SeatPlan, toggled } from '../ui/seat-plan';
import { PROPOSAL, Reseating } from './reseating';
import { SEAT_MAP } from './seat-map';

const FORMATION = graphql(`
  query Formation($id: ID!) {
    departure(id: $id) {
      coaches {
        code
        class
        seats
        seatNumbers
      }
    }
    coachTypes {
      code
      seats {
        number
      }
    }
  }
`);

interface Props<Values extends { reason: string }> extends DepartureProps {
  readonly form: UseFormReturnType<Values>;
  readonly change: Partial<DisruptionInput>;
  readonly disabled?: boolean;
  readonly children: ReactNode;
}

/** First the change and its reason, then what it would do to the passengers. */
function TwoSteps<Values extends { reason: string }>({ departure, form, change, disabled, children }: Props<Values>) {
  const [previewing, setPreviewing] = useState(false);
  const input = { ...change, departureId: departure.id, reason: form.values.reason };
  if (previewing) return <Reseating departure={departure} input={input} onBack={() => setPreviewing(false)} />;
  // Asked here first, so that a mistake is shown beside its field.
  const preview = () => request(PROPOSAL, { input }).then(() => setPreviewing(true));
  return (
    <ActionForm form={form} submit="Preview" run={preview} disabled={disabled} stay>
      {children}
      <TextInput label="Reason" required {...form.getInputProps('reason')} />
    </ActionForm>
  );
}

export function BlockForm({ departure }: DepartureProps) {
  const { id, stops, coaches } = departure;
  const form = useForm({ initialValues: { coach: coaches[0].code, whole: true, seats: [] as string[], reason: '' } });
  const { coach, whole, seats } = form.values;
  const map = useApi(
    SEAT_MAP,
    whole ? undefined : { departureId: id, from: stops[0].code, to: stops[stops.length - 1].code },
  );
  return (
    <TwoSteps
      departure={departure}
      form={form}
      change={{ block: [{ coach, seats: whole ? null : seats }] }}
      disabled={!whole && seats.length === 0}
    >
      <Select
        label="Coach"
        maw={240}
        data={coaches.map(({ code }) => ({ value: code, label: `Coach ${code}` }))}
        value={coach}
        onChange={(code) => code && form.setValues({ coach: code, seats: [] })}
      />
      <Checkbox label="The whole coach" {...form.getInputProps('whole', { type: 'checkbox' })} />
      {!whole && (
        <Loaded query={map}>
          {({ seatMap }) =>
            seatMap.coaches
              .filter(({ code }) => code === coach)
              .map((shown) => (
                <SeatPlan
                  key={shown.code}
                  label="Seats to take out of use"
                  shape={shown.planned ? 'coach' : 'loose'}
                  seats={shown.seats}
                  picked={seats}
                  canPick={({ status }) => status !== 'BLOCKED'}
                  onPick={({ number }) => form.setFieldValue('seats', toggled(seats, number))}
                />
              ))
          }
        </Loaded>
      )}
    </TwoSteps>
  );
}

export function SwapForm({ departure }: DepartureProps) {
  return (
    <Loaded query={useApi(FORMATION, { id: departure.id })}>
      {({ departure: train, coachTypes }) => {
        // A departure keeps its plans but not their names, so each coach starts from the type that has its seats.
        const typeOf = (numbers: readonly string[]) =>
          coachTypes.find(({ seats }) => seats.map(({ number }) => number).join() === numbers.join())?.code ?? '';
        const coaches = (train?.coaches ?? []).map(({ seatNumbers, ...coach }) => ({
          ...coach,
          type: typeOf(seatNumbers),
        }));
        return <NewTrainForm departure={departure} coaches={coaches} />;
      }}
    </Loaded>
  );
}

function NewTrainForm({ departure, coaches }: DepartureProps & { coaches: CoachRow[] }) {
  const form = useForm({ initialValues: { coaches, reason: '' } });
  return (
    <TwoSteps departure={departure} form={form} change={{ coaches: form.values.coaches.map(coachInput) }}>
      <Text>
        Describe the whole new train, with the seat plan of each coach. Passengers keep their place where it has a coach
        and seat of the same name and class.
      </Text>
      <CoachFields form={form} />
    </TwoSteps>
  );
}
