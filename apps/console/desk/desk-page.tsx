import { SegmentedControl } from '@mantine/core';
import type { ComponentType } from 'react';
import { useSearchParams } from 'react-router';
import { StayCounter } from '../properties/stay-counter';
import { Page } from '../ui/page';
import { TrainCounter } from './train-counter';

/** One for each kind of inventory. Each keeps its search in the address. */
const COUNTERS: readonly { value: string; label: string; view: ComponentType }[] = [
  { value: 'trains', label: 'Trains', view: TrainCounter },
  { value: 'stays', label: 'Stays', view: StayCounter },
];

export default function DeskPage() {
  const [search, setSearch] = useSearchParams();
  const { value, view: Counter } = COUNTERS.find(({ value }) => value === search.get('sell')) ?? COUNTERS[0];
  const choices = COUNTERS.map(({ value, label }) => ({ value, label }));
  return (
    <Page
      title="Desk"
      about="Search, choose an offer, then book it or hold it."
      actions={
        choices.length > 1 && (
          <SegmentedControl
            aria-label="What to sell"
            data={choices}
            value={value}
            onChange={(sell) => setSearch({ sell })}
          />
        )
      }
    >
      <Counter />
    </Page>
  );
}
