import type { ReactNode } from 'react';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { Lines } from '../ui/charts';
import { Empty } from '../ui/empty';
import { day, number } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import type { RevenueProps } from './network';

const BOOKING_CURVE = graphql(`
  query BookingCurve($inventoryId: ID!) {
    bookingCurve(inventoryId: $inventoryId) {
      actual {
        at
        requested
        sold
      }
      forecast {
        at
        requested
        low
        high
      }
      lastYear {
        at
        sold
      }
    }
  }
`);

function pointsOf<Name extends string>(curve: readonly (Record<NoInfer<Name>, number> & { at: string })[], name: Name) {
  return curve.map((point) => [Date.parse(point.at), point[name]] as const);
}

export function BookingCurve({ inventory, actions }: Pick<RevenueProps, 'inventory'> & { actions: ReactNode }) {
  // It is read from the whole of the inventory's log, so it does not follow every sale.
  const query = useApi(BOOKING_CURVE, { inventoryId: inventory.id }, { live: false, every: 30_000 });
  return (
    <Panel
      title="Booking curve"
      about="Running totals. Nine times in ten, demand should end up between the low and the high forecast."
      actions={actions}
    >
      <Loaded query={query}>
        {({ bookingCurve: { actual, forecast, lastYear } }) =>
          actual.some(({ requested }) => requested > 0) || forecast.length > 0 ? (
            <Lines
              label="Booking curve"
              yLabel="Places"
              formatX={(at) => day(at, inventory.timeZone)}
              formatY={(places) => number(places)}
              lines={[
                { label: 'Sold', points: pointsOf(actual, 'sold') },
                { label: 'Asked for', points: pointsOf(actual, 'requested') },
                { label: 'Forecast of demand', points: pointsOf(forecast, 'requested') },

                { label: 'Sold last year', points: pointsOf(lastYear, 'sold') },
                { label: 'Low forecast', faint: true, points: pointsOf(forecast, 'low') },
                { label: 'High forecast', faint: true, points: pointsOf(forecast, 'high') },
              ]}
            />
          ) : (
            <Empty title="Nobody has asked yet" />
          )
        }
      </Loaded>
    </Panel>
  );
}
