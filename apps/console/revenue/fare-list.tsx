import { Button } from '@mantine/core';
import { useState } from 'react';
import type { InventoryTerms } from '../inventories/inventory';
import { isDated, tripNames } from '../inventories/trips';
import { day, type Money, money, trip } from '../ui/format';

interface Span {
  readonly from: string;
  readonly to: string;
}

interface Fare {
  readonly trips: readonly (Span & { readonly family: string })[];
  readonly price?: Money;
}

const SHOWN_AT_FIRST = 3;

/** A stay, a trip, or the trips of a connection. */
export function spanName(inventory: InventoryTerms, trips: readonly Span[]): string {
  const named = isDated(inventory) ? ({ from, to }: Span) => ({ from: day(from), to: day(to) }) : tripNames(inventory);
  return trips.map((one) => trip(named(one))).join(', then ');
}

/** The fares of a booking class, of which a hotel's can have hundreds. */
export function FareList({ inventory, fares }: { inventory: InventoryTerms; fares: readonly Fare[] }) {
  const [all, setAll] = useState(false);
  const shown = all || fares.length === SHOWN_AT_FIRST + 1 ? fares : fares.slice(0, SHOWN_AT_FIRST);
  const nameOf = ({ trips, price }: Fare) =>
    [
      inventory.__typename !== 'Show' && spanName(inventory, trips),
      trips.map(({ family }) => family).join(' + '),
      price && money(price),
    ]
      .filter(Boolean)
      .join(' · ');
  return (
    <div style={{ minWidth: 130 }}>
      {shown.map((fare, at) => (
        <div key={at}>{nameOf(fare)}</div>
      ))}
      {shown.length < fares.length && (
        <Button size="compact-xs" variant="subtle" onClick={() => setAll(true)}>
          Show {fares.length - shown.length} more
        </Button>
      )}
    </div>
  );
}
