import { Select, SimpleGrid } from '@mantine/core';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { BidPricesQuery } from '../generated/graphql';
import { kindOf } from '../inventories/inventory';
import { isDated, tripNames } from '../inventories/trips';
import { useAddress } from '../ui/address';
import { Lines } from '../ui/charts';
import { DataTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { distinct } from '../ui/fields';
import { day, money, moneyIn, number, trip } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import type { RevenueProps } from './network';
import { useWeek } from './week';

const BID_PRICES = graphql(`
  query BidPrices($inventoryId: ID!, $from: String, $to: String) {
    bidPrices(inventoryId: $inventoryId, from: $from, to: $to) {
      from
      to
      class
      free
      current {
        amount
        currency
      }
      overTime {
        at
        price {
          amount
        }
      }
      overCapacity {
        free
        price {
          amount
        }
      }
    }
  }
`);

type Curve = BidPricesQuery['bidPrices'][number];

export function BidPrices({ inventory }: RevenueProps) {
  const dated = isDated(inventory);
  const { place, segment } = kindOf(inventory);
  const [{ pool }, update] = useAddress({ pool: '' });
  const { week, weekField } = useWeek(inventory);
  const query = useApi(BID_PRICES, { inventoryId: inventory.id, ...week }, { keep: true });
  const pools = distinct(query.data?.bidPrices.map((curve) => curve.class) ?? []);
  const shown = pools.includes(pool) ? pool : pools[0];
  const curves = query.data?.bidPrices.filter((curve) => curve.class === shown) ?? [];
  const nameOf = (curve: Curve) => (dated ? day(curve.from) : trip(tripNames(inventory)(curve)));
  const axis = { yLabel: `Bid price (${inventory.currency})`, formatY: moneyIn(inventory.currency) };
  const filters = (
    <>
      {weekField}
      {pools.length > 1 && (
        <Select size="xs" label="Class" data={pools} value={shown} onChange={(pool) => update({ pool })} />
      )}
    </>
  );
  return (
    <>
      {curves.length > 0 && (
        <SimpleGrid cols={{ base: 1, lg: 2 }}>
          <Panel title="Over time" about="From now until sales close, if nothing more were sold.">
            <Lines
              {...axis}
              label="Bid prices over time"
              xLabel="Date"
              formatX={(at) => day(at, inventory.timeZone)}
              lines={curves.map((curve) => ({
                label: nameOf(curve),
                points: curve.overTime
                  .filter(({ at }) => !dated || at < curve.to)
                  .map(({ at, price }) => [Date.parse(at), Number(price.amount)]),
              }))}
            />
          </Panel>
          <Panel title={`By ${place}s left`} about={`Now, if another number of ${place}s were free.`}>
            <Lines
              {...axis}
              label="Bid prices by places left"
              xLabel={`Free ${place}s`}
              formatX={(free) => number(free)}
              lines={curves.map((curve) => ({
                label: nameOf(curve),
                points: curve.overCapacity.map(({ free, price }) => [free, Number(price.amount)]),
              }))}
            />
          </Panel>
        </SimpleGrid>
      )}
      <Panel
        flush
        title="Bid prices now"
        about={`What one ${place} on one ${segment} is worth to later demand. A fare is open if it covers the sum over its ${segment}s.`}
        actions={filters}
      >
        <Loaded query={query}>
          {() => (
            <DataTable
              label="Bid prices"
              rows={curves}
              empty={
                <Empty title="The controls in force have no bid prices">
                  Some policies decide by shares instead. The Fares tab shows what is open.
                </Empty>
              }
              columns={[
                { title: 'For', cell: nameOf },
                { title: 'Free', end: true, cell: ({ free }) => number(free) },
                { title: 'Bid price', end: true, cell: ({ current }) => (current ? money(current) : 'Sold out') },
              ]}
            />
          )}
        </Loaded>
      </Panel>
    </>
  );
}
