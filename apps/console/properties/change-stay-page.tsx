import { Button, Group, NumberInput, Select, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useState } from 'react';
import { useParams } from 'react-router';
import { useApi } from '../api/hooks';
import { ExchangeForm } from '../desk/exchange-page';
import type { StayInput } from '../generated/graphql';
import { Dialog } from '../ui/dialog';
import { money } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { MissingPage, Page, Panel } from '../ui/page';
import { addDays, choicesIn, PROPERTY } from './property';
import { datesOf, type Stay, STAYS_OF_BOOKING } from './stay';

export default function ChangeStayPage() {
  const { id = '', position } = useParams();
  return (
    <Loaded query={useApi(STAYS_OF_BOOKING, { id }, { live: false })}>
      {({ booking }) => {
        const stay = booking?.stays.find((one) => `${one.position}` === position);
        return stay ? <ChangeStay stay={stay} /> : <MissingPage title="There is no such stay to change" />;
      }}
    </Loaded>
  );
}

/** The change is quoted rather than searched for, since only a quote counts the stay's own nights as free. */
function ChangeStay({ stay }: { stay: Stay }) {
  const { bookingId, position, arrival, departure, rooms, roomType, ratePlan } = stay;
  const { roomTypes = [], ratePlans = [] } = useApi(PROPERTY, { id: stay.property.id }).data?.property ?? {};
  const form = useForm({
    initialValues: { propertyId: stay.property.id, arrival, departure, rooms, roomType, ratePlan },
  });
  const [wanted, setWanted] = useState<StayInput>();
  return (
    <Page
      title={`Change a stay in booking ${stay.reference}`}
      about={`Giving back ${datesOf(stay)} at ${stay.property.code}, ${money(stay.price)}`}
      actions={<LinkButton label="Back to the booking" variant="default" to={`/bookings/${bookingId}`} />}
    >
      <Panel title="The new stay">
        <form onSubmit={form.onSubmit((values) => setWanted(values))}>
          <Group align="flex-end" gap="sm">
            <TextInput
              type="date"
              label="Arrival"
              required
              min={stay.property.today}
              {...form.getInputProps('arrival')}
            />
            <TextInput
              type="date"
              label="Departure"
              required
              min={addDays(form.values.arrival, 1)}
              {...form.getInputProps('departure')}
            />
            <NumberInput label="Rooms" w={96} min={1} allowDecimal={false} required {...form.getInputProps('rooms')} />
            <Select
              label="Room type"
              flex="1 1 140px"
              data={choicesIn(roomTypes)}
              {...form.getInputProps('roomType')}
            />
            <Select
              label="Rate plan"
              flex="1 1 140px"
              data={choicesIn(ratePlans)}
              {...form.getInputProps('ratePlan')}
            />
            <Button type="submit">Get a quote</Button>
          </Group>
        </form>
      </Panel>
      {wanted && (
        <Dialog title="Exchange for this stay" width="md" onClose={() => setWanted(undefined)}>
          <ExchangeForm input={{ bookingId, positions: [position], stays: [wanted] }} />
        </Dialog>
      )}
    </Page>
  );
}
