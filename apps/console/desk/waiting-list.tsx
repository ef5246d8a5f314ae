import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { ConfirmButton } from '../ui/action-button';
import { DataTable } from '../ui/data-table';
import { IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { dateTime, trip } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Detail, Panel } from '../ui/page';

const WAITING_LIST = graphql(`
  query WaitingList($inventoryId: ID!) {
    waitingList(inventoryId: $inventoryId) {
      id
      turn
      from
      to
      partySize
      class
      channel
      joinedAt
      contact {
        name
      }
    }
  }
`);

const LEAVE = graphql(`
  mutation LeaveWaitingList($inventoryId: ID!, $partyId: ID!) {
    leaveWaitingList(inventoryId: $inventoryId, partyId: $partyId)
  }
`);

export function WaitingList({ inventoryId }: { inventoryId: string }) {
  return (
    <Panel flush title="Waiting list" about="Places that come free are held for the first party here that fits them.">
      <Loaded query={useApi(WAITING_LIST, { inventoryId })}>
        {({ waitingList }) => (
          <DataTable
            label="Waiting parties"
            rows={waitingList}
            empty={
              <Empty title="Nobody is waiting">When nothing is on offer, the desk can put a party on this list.</Empty>
            }
            columns={[
              { title: 'Turn', fit: true, cell: ({ turn }) => turn },
              {
                title: 'Customer',
                cell: ({ contact, channel }) => (
                  <>
                    {contact?.name}
                    <Detail>{channel}</Detail>
                  </>
                ),
              },
              { title: 'For', cell: (party) => `${trip(party)}, ${party.class}` },
              { title: 'Party', end: true, cell: ({ partySize }) => partySize },
              { title: 'Joined', cell: ({ joinedAt }) => dateTime(joinedAt) },
              {
                cell: ({ id }) => (
                  <ConfirmButton
                    {...IN_ROW}
                    label="Remove"
                    permission="SELL"
                    run={() => mutate(LEAVE, { inventoryId, partyId: id })}
                  >
                    The party leaves the waiting list and loses its turn.
                  </ConfirmButton>
                ),
              },
            ]}
          />
        )}
      </Loaded>
    </Panel>
  );
}
