import { Group } from '@mantine/core';

import { inWords } from './format';
import classes from './seat-plan.module.css';
import ui from './ui.module.css';

export interface Seat {
  readonly number: string;
  readonly row: number;
  readonly column: number;
  readonly attributes: readonly string[];
  readonly status?: keyof typeof STATUSES;
}

interface Props {
  readonly label: string;
  readonly seats: readonly Seat[];
  /** A coach lies on its side, a hall faces the stage, and seats with no plan just wrap. */
  readonly shape: 'coach' | 'hall' | 'loose';
  readonly picked?: readonly string[];
  readonly onPick?: (seat: Seat) => void;
  /** By default, those that are free. */
  readonly canPick?: (seat: Seat) => boolean;
}

const STATUSES = { FREE: 'Free', TAKEN: 'Taken', BLOCKED: 'Out of use' };

export function SeatPlan({
  label,
  seats,
  shape,
  picked = [],
  onPick,
  canPick = ({ status }) => status === 'FREE',
}: Props) {
  return (
    <div className={ui.scroller} tabIndex={0} role="group" aria-label={label}>
      <div className={`${classes.body} ${shape === 'loose' ? classes.loose : ''}`}>
        {seats.map((seat) => {
          const { number, row, column, attributes, status } = seat;
          const description = [`Seat ${number}`, status && STATUSES[status], ...attributes.map(inWords)]
            .filter(Boolean)
            .join(', ');
          const look = {
            className: classes.seat,
            style: { gridArea: shape === 'hall' ? `${row + 1} / ${column + 1}` : `${column + 1} / ${row + 1}` },
            title: description,
            'aria-label': description,
            'data-status': status,
            'data-wheelchair': attributes.includes('wheelchair') || undefined,
          };
          return onPick ? (
            <button
              key={number}
              {...look}
              type="button"
              aria-pressed={picked.includes(number)}
              disabled={!picked.includes(number) && !canPick(seat)}
              onClick={() => onPick(seat)}
            >
              {number}
            </button>
          ) : (
            <span key={number} {...look} role="img">
              {number}
            </span>
          );
        })}
      </div>
    </div>
  );
}

export function SeatLegend() {
  return (
    <Group gap="md" fz="xs" c="dimmed">
      {[...Object.entries(STATUSES), ['', 'Wheelchair place']].map(([status, label]) => (
        <Group key={label} gap={6}>
          <span className={classes.seat} data-status={status} data-wheelchair={!status || undefined} aria-hidden>
            1A
          </span>
          {label}
        </Group>
      ))}
    </Group>
  );
}

/** Picks or unpicks a seat. Past `most`, the one picked first makes way. */
export function toggled(picked: readonly string[], number: string, most = Infinity): string[] {
  return picked.includes(number) ? picked.filter((other) => other !== number) : [...picked, number].slice(-most);
}
