import { Box, Stack, Text } from '@mantine/core';
import { type Seat, SeatLegend, SeatPlan, toggled } from '../ui/seat-plan';

/** Seats of one section. */
export interface Pick {
  readonly section: string;
  readonly seats: readonly string[];
}

interface Props {
  readonly sections: readonly { readonly code: string; readonly zone: string; readonly seats: readonly Seat[] }[];
  readonly picked?: Pick;
  /** Without it, the map is only to look at. */
  readonly onPick?: (pick: Pick | undefined) => void;
}

export function HallMap({ sections, picked, onPick }: Props) {
  const pickedIn = (section: string) => (picked?.section === section ? picked.seats : []);
  function toggle(section: string, { number }: Seat) {
    const seats = toggled(pickedIn(section), number);
    onPick?.(seats.length > 0 ? { section, seats } : undefined);
  }
  return (
    <Stack align="center" gap="sm">
      <Text w="40%" py={4} ta="center" size="xs" bg="var(--berth-line)" bdrs="0 0 40px 40px">
        Stage
      </Text>
      {sections.map(({ code, zone, seats }) => (
        <Box key={code} maw="100%">
          <Text ta="center" size="xs" fw={600} mb={4}>
            {code} · zone {zone}
          </Text>
          <SeatPlan
            label={code}
            shape="hall"
            seats={seats}
            picked={pickedIn(code)}
            onPick={onPick && ((seat) => toggle(code, seat))}
            canPick={({ status }) => status !== 'TAKEN'}
          />
        </Box>
      ))}
      <SeatLegend />
    </Stack>
  );
}
