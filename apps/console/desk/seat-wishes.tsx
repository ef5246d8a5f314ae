import { Select, Stack } from '@mantine/core';
import type { JourneyInput } from '../generated/graphql';
import { SeatPicker } from '../seating/seat-picker';

export type SeatWish = Pick<JourneyInput, 'preferences' | 'coach' | 'seats'>;

const WISHES = [
  { value: 'any', label: 'Any, together' },
  { value: 'window', label: 'By the window, if possible' },
  { value: 'aisle', label: 'By the aisle, if possible' },
  { value: 'wheelchair', label: 'A wheelchair place, if possible' },
  { value: 'pick', label: 'Pick on the seat map' },
];

/** A pick counts once it has a seat in it. */
export function withSeats(journey: JourneyInput, wish?: SeatWish): JourneyInput {
  return wish?.seats?.length === 0 ? journey : { ...journey, ...wish };
}

interface Props {
  readonly label: string;
  readonly journey: JourneyInput;
  readonly value?: SeatWish;
  readonly onChange: (wish: SeatWish) => void;
}

export function SeatWishes({ label, journey, value: { preferences, coach, seats } = {}, onChange }: Props) {
  const choose = (wish: string | null) =>
    onChange(wish === 'pick' ? { seats: [] } : wish === 'any' || !wish ? {} : { preferences: [wish] });
  return (
    <Stack gap="xs">
      <Select
        label={label}
        maw={340}
        data={WISHES}
        value={seats ? 'pick' : (preferences?.[0] ?? 'any')}
        onChange={choose}
      />
      {seats && (
        <SeatPicker
          ride={journey}
          pool={journey.class}
          partySize={journey.partySize ?? 1}
          value={coach ? { coach, seats } : undefined}
          onChange={onChange}
        />
      )}
    </Stack>
  );
}
