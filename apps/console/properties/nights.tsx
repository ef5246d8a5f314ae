import { ActionIcon, Group, SegmentedControl, TextInput } from '@mantine/core';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useMemo } from 'react';
import { useAddress } from '../ui/address';
import { day } from '../ui/format';
import { addDays, dateOr, weekdayOf } from './property';

/** The nights on show, kept in the address. `lengths` are the choices, the usual one first. */
export function useNights(today: string, lengths: readonly number[]) {
  const [address, update] = useAddress({ from: today, nights: `${lengths[0]}` });
  const from = dateOr(address.from, today);
  const count = lengths.find((length) => `${length}` === address.nights) ?? lengths[0];
  const dates = useMemo(() => Array.from({ length: count }, (_, at) => addDays(from, at)), [from, count]);
  return { from, to: addDays(from, count), dates, lengths, update };
}

export function NightsPicker({ nights: { from, dates, lengths, update } }: { nights: ReturnType<typeof useNights> }) {
  const step = (sign: number) => update({ from: addDays(from, sign * dates.length) });
  return (
    <Group gap={6}>
      <ActionIcon variant="default" size="input-xs" aria-label="Earlier" onClick={() => step(-1)}>
        <ChevronLeft size={16} />
      </ActionIcon>
      <TextInput
        type="date"
        size="xs"
        aria-label={lengths.length > 1 ? 'First night' : 'Date'}
        value={from}
        onChange={({ target }) => update({ from: target.value || null })}
      />
      <ActionIcon variant="default" size="input-xs" aria-label="Later" onClick={() => step(1)}>
        <ChevronRight size={16} />
      </ActionIcon>
      {lengths.length > 1 && (
        <SegmentedControl
          size="xs"
          aria-label="Nights shown"
          data={lengths.toSorted((a, b) => a - b).map((length) => ({ value: `${length}`, label: `${length} nights` }))}
          value={`${dates.length}`}
          onChange={(nights) => update({ nights })}
        />
      )}
    </Group>
  );
}

export function NightHeading({ date }: { date: string }) {
  return (
    <>
      {weekdayOf(date)}
      <br />
      {day(date)}
    </>
  );
}
