import { TextInput } from '@mantine/core';
import { DateTime } from 'luxon';
import type { InventoryTerms } from '../inventories/inventory';
import { isDated } from '../inventories/trips';
import { useAddress } from '../ui/address';

/** A property is shown a week at a time. Other inventories are shown whole, and get no field. */
export function useWeek(inventory: InventoryTerms) {
  const [{ from }, update] = useAddress({ from: DateTime.now().setZone(inventory.timeZone).toISODate() ?? '' });
  if (!isDated(inventory)) return {};
  return {
    week: { from, to: DateTime.fromISO(from).plus({ days: 7 }).toISODate() },
    weekField: (
      <TextInput
        type="date"
        size="xs"
        label="Week from"
        defaultValue={from}
        onChange={({ target }) => update({ from: target.value || null })}
      />
    ),
  };
}
