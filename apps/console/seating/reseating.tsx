import { Title } from '@mantine/core';
import { mutate } from '../api/cache';
import { accepted } from '../api/client';
import { useApi } from '../api/hooks';
import type { DepartureProps } from '../departures/departure';
import { graphql } from '../generated';
import type { DisruptionInput, PartyFragment } from '../generated/graphql';
import { stopNames } from '../inventories/inventory';
import { ActionForm } from '../ui/action-form';
import { DataTable } from '../ui/data-table';
import { counted, trip } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { TextLink } from '../ui/page';
import { Tag } from '../ui/status';

export const PROPOSAL = graphql(`
  query ReseatingProposal($input: DisruptionInput!) {
    reseatingProposal(input: $input) {
      token
      peopleMoved
      peopleUnseated
      unseated {
        ...Party
      }
      moves {
        coach
        seats
        together
        losesWheelchairPlace
        party {
          ...Party
        }
      }
    }
  }

  fragment Party on BookedParty {
    bookingId
    reference
    channel
    from
    to
    partySize
    coach
    seats
  }
`);

const APPLY = graphql(`
  mutation ApplyDisruption($input: DisruptionInput!, $token: String!, $idempotencyKey: String!) {
    applyDisruption(input: { disruption: $input, token: $token, idempotencyKey: $idempotencyKey }) {
      __typename
      ... on Refusal {
        code
        message
      }
    }
  }
`);

export const placeOf = ({ coach, seats }: { coach: string | null; seats: readonly string[] }) =>
  coach ? [`Coach ${coach}`, seats.join(', ')].filter(Boolean).join(': ') : 'None';

/** Shows who would move and who would be left out, and makes the change only if that is still so. */
export function Reseating({
  departure,
  input,
  onBack,
}: DepartureProps & { input: DisruptionInput; onBack?: () => void }) {
  const proposal = useApi(PROPOSAL, { input }, { live: false });
  async function apply(token: string, idempotencyKey: string) {
    const { applyDisruption } = await mutate(APPLY, { input, token, idempotencyKey });
    if ('code' in applyDisruption) await proposal.refetch();
    accepted(applyDisruption);
  }
  return (
    <Loaded query={proposal}>
      {({ reseatingProposal: { token, moves, unseated, peopleMoved, peopleUnseated } }) => (
        <ActionForm submit="Apply" run={(_, key) => apply(token, key)} done="The change is made." onBack={onBack}>
          <Notice tone={peopleUnseated ? 'warning' : 'good'}>
            {counted(peopleMoved, 'passenger')} would move, and{' '}
            {peopleUnseated ? counted(peopleUnseated, 'passenger') : 'nobody'} would have no place.
          </Notice>
          {unseated.length > 0 && <Title order={3}>Left with no place</Title>}
          <PartiesTable label="Left with no place" parties={unseated} departure={departure} />
          {moves.length > 0 && <Title order={3}>Moved</Title>}
          <DataTable
            label="Moves"
            rows={moves}
            columns={[
              { title: 'Booking', fit: true, cell: ({ party }) => party.reference },
              { title: 'Trip', cell: ({ party }) => trip(stopNames(departure.stops)(party)) },
              { title: 'Now', cell: ({ party }) => placeOf(party) },
              { title: 'Afterwards', cell: placeOf },
              {
                title: 'Note',
                cell: ({ together, losesWheelchairPlace }) => (
                  <>
                    {!together && <Tag tone="warning">Not together</Tag>}{' '}
                    {losesWheelchairPlace && <Tag tone="bad">Loses a wheelchair place</Tag>}
                  </>
                ),
              },
            ]}
          />
        </ActionForm>
      )}
    </Loaded>
  );
}

export function PartiesTable({
  label,
  parties,
  departure,
}: DepartureProps & { label: string; parties: readonly PartyFragment[] }) {
  return (
    <DataTable
      label={label}
      rows={parties}
      columns={[
        {
          title: 'Booking',
          cell: ({ bookingId, reference }) => <TextLink to={`/bookings/${bookingId}`}>{reference}</TextLink>,
        },
        { title: 'Trip', cell: (party) => trip(stopNames(departure.stops)(party)) },
        { title: 'Channel', cell: ({ channel }) => channel },
        { title: 'Passengers', end: true, cell: ({ partySize }) => partySize },
      ]}
    />
  );
}
