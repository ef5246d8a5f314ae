import type { ReactNode } from 'react';
import { inWords } from './format';
import classes from './ui.module.css';

export type Tone = 'neutral' | 'info' | 'good' | 'warning' | 'bad';

export function Tag({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span className={classes.status} data-tone={tone}>
      {children}
    </span>
  );
}

const TONES: Partial<Record<string, Tone>> = {
  COMPLETED: 'good',
  CONFIRMED: 'good',
  CURRENT: 'good',
  DELIVERED: 'good',
  IN_HOUSE: 'good',
  OPEN: 'good',
  EXPECTED: 'info',
  RUNNING: 'info',
  WAITING: 'info',
  FARE_CLOSED: 'warning',
  HELD: 'warning',
  NEEDS_FORECAST: 'warning',
  STALE: 'warning',
  FAILED: 'bad',
  SOLD_OUT: 'bad',
};

/** Any of the API's statuses, in words. */
export function Status({ of }: { of: string }) {
  return <Tag tone={TONES[of]}>{inWords(of)}</Tag>;
}
