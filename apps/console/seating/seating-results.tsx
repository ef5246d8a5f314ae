import { graphql } from '../generated';
import type {
  CoachCountDetailsFragment,
  FairnessAuditDetailsFragment,
  FairnessPriceDetailsFragment,
  GroupSeatingDetailsFragment,
} from '../generated/graphql';
import { DataTable } from '../ui/data-table';
import { counted, dateTime, money, number, percent, trip } from '../ui/format';
import { Notice } from '../ui/notice';
import { Panel } from '../ui/page';
import { Stat, Stats } from '../ui/stats';
import { Status, Tag } from '../ui/status';
import { placeOf } from './reseating';

export const SEATING_RESULTS = graphql(`
  fragment GroupSeatingDetails on GroupSeating {
    gap
    groups {
      name
      from
      to
      partySize
      coach
      seats
    }
  }

  fragment CoachCountDetails on CoachCount {
    coaches
    fewest: bound
    classes {
      class
      seats
      parties
      coaches
    }
  }

  fragment FairnessAuditDetails on FairnessAudit {
    isFair: fair
    refusals
    unfair
    unproved
    findings {
      eventId
      at
      code
    }
  }

  fragment FairnessPriceDetails on PriceOfFairness {
    requests
    atLeast
    atMost
    hindsight {
      amount
      currency
    }
    fair {
      amount
      currency
    }
  }
`);

export function GroupSeating({ gap, groups }: GroupSeatingDetailsFragment) {
  return (
    <Panel
      flush
      title="Seats for the groups"
      about={`Nothing is booked. ${gap ? `The best seating could be up to ${percent(gap, 1)} better.` : 'No seating is better.'}`}
    >
      <DataTable
        label="Groups"
        rows={groups}
        columns={[
          { title: 'Group', cell: ({ name }) => name },
          { title: 'Trip', cell: trip },
          { title: 'People', end: true, cell: ({ partySize }) => partySize },
          { title: 'Seats', cell: (group) => (group.coach ? placeOf(group) : <Tag tone="warning">Does not fit</Tag>) },
        ]}
      />
    </Panel>
  );
}

export function CoachCount({ coaches, fewest, classes }: CoachCountDetailsFragment) {
  return (
    <Panel
      flush
      title={`${counted(coaches, 'coach is', 'coaches are')} enough`}
      about={`Fewer than ${fewest} cannot be.`}
    >
      <DataTable
        label="Coaches by class"
        rows={classes}
        columns={[
          { title: 'Class', cell: (row) => row.class },
          { title: 'Parties', end: true, cell: ({ parties }) => number(parties) },
          { title: 'Seats in each coach', end: true, cell: ({ seats }) => seats },
          { title: 'Coaches', end: true, cell: ({ coaches }) => coaches },
        ]}
      />
    </Panel>
  );
}

export function FairnessAudit({ isFair, refusals, unfair, unproved, findings }: FairnessAuditDetailsFragment) {
  if (isFair)
    return (
      <Notice tone="good">
        Nobody was refused while there was room. That is proved for {counted(refusals, 'refusal')}.
      </Notice>
    );
  return (
    <Panel
      flush
      title={`${number(unfair)} of ${counted(refusals, 'refusal')} came while there was room`}
      about={`A policy or an override may do that on purpose. ${number(unproved)} could not be settled either way.`}
    >
      <DataTable
        label="Findings"
        rows={findings}
        columns={[
          { title: 'When', cell: ({ at }) => dateTime(at) },
          { title: 'Answer', cell: ({ code }) => <Status of={code} /> },
          { title: 'Event', end: true, cell: ({ eventId }) => eventId },
        ]}
      />
    </Panel>
  );
}

export function FairnessPrice({ requests, hindsight, fair, atLeast, atMost }: FairnessPriceDetailsFragment) {
  return (
    <Stats>
      <Stat label="Free to refuse anyone" value={money(hindsight)}>
        Knowing all {counted(requests, 'request')} in advance
      </Stat>
      <Stat label="Taking everyone who fits" value={money(fair)} />
      <Stat label="Fairness costs" value={[...new Set([percent(atLeast, 1), percent(atMost, 1)])].join(' to ')} />
    </Stats>
  );
}
