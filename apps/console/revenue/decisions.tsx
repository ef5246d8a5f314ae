import { Checkbox } from '@mantine/core';
import { usePages } from '../api/hooks';
import { fareName } from '../desk/booking';
import { graphql } from '../generated';
import { tripNames } from '../inventories/trips';
import { useAddress } from '../ui/address';
import { PagedTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { dateTime, money, trip } from '../ui/format';
import { Detail, Panel, TextLink } from '../ui/page';
import { Status, Tag } from '../ui/status';
import type { RevenueProps } from './network';

const DECISIONS = graphql(`
  query Decisions($inventoryId: ID!, $refusedOnly: Boolean, $after: String) {
    page: decisions(inventoryId: $inventoryId, refusedOnly: $refusedOnly, first: 25, after: $after) {
      nextCursor
      nodes {
        at
        channel
        from
        to
        partySize
        class
        family
        bookingId
        refusal
        explanation
        price {
          amount
          currency
        }
      }
    }
  }
`);

export function Decisions({ inventory }: RevenueProps) {
  const [{ only }, update] = useAddress({ only: '' });
  const refusedOnly = only === 'refused';
  const named = tripNames(inventory);
  const filter = (
    <Checkbox
      label="Refusals only"
      defaultChecked={refusedOnly}
      onChange={({ target }) => update({ only: target.checked ? 'refused' : null })}
    />
  );
  return (
    <Panel
      flush
      title="Why was it sold, or refused?"
      about="Every request, with the reason as it was known at the time."
      actions={filter}
    >
      <PagedTable
        label="Decisions"
        query={usePages(DECISIONS, { inventoryId: inventory.id, refusedOnly })}
        empty={<Empty title={refusedOnly ? 'Nobody has been refused' : 'Nobody has asked yet'} />}
        columns={[
          {
            title: 'Request',
            fit: true,
            cell: (decision) => (
              <>
                {trip(named(decision))} × {decision.partySize}
                <Detail>
                  {dateTime(decision.at)} · {decision.channel}
                </Detail>
              </>
            ),
          },
          {
            title: 'Price',
            end: true,
            cell: (decision) => (
              <>
                {money(decision.price)}
                <Detail>{fareName(decision)}</Detail>
              </>
            ),
          },
          {
            title: 'Answer',
            fit: true,
            cell: ({ refusal }) => (refusal ? <Status of={refusal} /> : <Tag tone="good">Sold</Tag>),
          },
          { title: 'Why', cell: ({ explanation }) => explanation },
          { cell: ({ bookingId }) => bookingId && <TextLink to={`/bookings/${bookingId}`}>Booking</TextLink> },
        ]}
      />
    </Panel>
  );
}
