import { Timeline } from '@mantine/core';
import { graphql } from '../generated';
import type { LoggedEventFragment } from '../generated/graphql';
import { dateTime, inWords, minorUnits } from '../ui/format';
import { Detail } from '../ui/page';

export const LOGGED_EVENT = graphql(`
  fragment LoggedEvent on LogEntry {
    id
    type
    at
    actor
    data
  }
`);

const TITLES: Partial<Record<string, string>> = {
  BookingCancelled: 'Cancelled',
  PartyReduced: 'Part of the party cancelled',
  RefundOwed: 'Paid too late: a refund is owed',
};

/** An event's data is no part of the API, so whatever is not recognised is simply left unsaid. */
export function describeEvent(
  { type, data }: LoggedEventFragment,
  currency?: string,
): { title: string; detail: string } {
  const { cause, refund, price, reason, message, paymentReference } = data as Record<string, unknown>;
  const amount = (label: string, minor: unknown) =>
    !!currency && typeof minor === 'number' && `${label} ${minorUnits(minor, currency)}`;
  const payment = typeof paymentReference === 'string' && `Payment ${paymentReference}`;
  const details = [amount('Price', price), amount('Refund', refund), payment, reason, message];
  return {
    title: cause === 'EXCHANGE' ? 'Given back in an exchange' : (TITLES[type] ?? inWords(type)),
    detail: details.filter((detail) => typeof detail === 'string').join(' · '),
  };
}

/** Actors are logged as `user:name` or `key:name`. */
export const actorName = (actor: string) => actor.replace(/^user:/, '').replace(/^key:(.*)/s, '$1 (key)');

export function History({ entries, currency }: { entries: readonly LoggedEventFragment[]; currency: string }) {
  return (
    <Timeline bulletSize={12} lineWidth={2} active={entries.length}>
      {entries.map((entry) => {
        const { title, detail } = describeEvent(entry, currency);
        return (
          <Timeline.Item key={entry.id} title={title}>
            {detail}
            <Detail>
              {dateTime(entry.at)} · {actorName(entry.actor)}
            </Detail>
          </Timeline.Item>
        );
      })}
    </Timeline>
  );
}
