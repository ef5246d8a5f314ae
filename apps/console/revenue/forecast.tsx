import type { ReactNode } from 'react';
import { useApi } from '../api/hooks';
import { fareName } from '../desk/booking';
import { graphql } from '../generated';
import type { ForecastQuery } from '../generated/graphql';
import { isDated } from '../inventories/trips';
import { useStartJob } from '../jobs/start';
import { ActionButton } from '../ui/action-button';
import { DataTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { dateTime, inWords, number, percent } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Detail, Panel } from '../ui/page';
import { BookingCurve } from './booking-curve';
import { spanName } from './fare-list';
import { ForecastForm, LearningForm } from './forecast-forms';
import type { RevenueProps } from './network';

const FORECAST = graphql(`
  query Forecast($id: ID!) {
    network(id: $id) {
      inventories {
        id
        timeZone
        ... on Departure {
          stops {
            code
            salesCloseAt
          }
        }
        ... on Show {
          startsAt
        }
      }
      learning {
        likeInventoryId
        adjustments {
          inventoryId
          from
          to
          class
          family
          factor
          reason
        }
      }
      forecast {
        version
        madeAt
        explanation
        entries {
          requests
          range {
            low
            high
          }
          partySizes
          curve
          cancellationRate
          trips {
            ...FaredTripDetails
          }
        }
        segments {
          name
          estimatedAt
          model
          noPurchaseWeight
          shoppers
          partySizes
          curve
          cancellationRate
          alternatives {
            weight
            trips {
              ...FaredTripDetails
            }
          }
        }
      }
    }
  }

  fragment FaredTripDetails on FaredTrip {
    inventoryId
    from
    to
    class
    family
  }
`);

const BACKTEST = graphql(`
  mutation BacktestForecast($id: ID!) {
    job: backtestForecast(inventoryId: $id) {
      id
    }
  }
`);

const ESTIMATE_CHOICE = graphql(`
  mutation EstimateChoice($id: ID!) {
    job: estimateChoice(input: { networkId: $id }) {
      id
    }
  }
`);

export type ForecastState = NonNullable<ForecastQuery['network']>;

const MANAGERS = { size: 'xs', variant: 'default', permission: 'MANAGE_REVENUE' } as const;

export function Forecast(props: RevenueProps) {
  const { network, inventory } = props;
  const start = useStartJob();
  const query = useApi(FORECAST, { id: network.id });
  const backtest = (
    <ActionButton {...MANAGERS} label="Test the forecaster" run={() => start(BACKTEST, { id: inventory.id })} />
  );
  return (
    <>
      {!isDated(inventory) && <BookingCurve inventory={inventory} actions={backtest} />}
      <Loaded query={query}>
        {({ network: state }) => state && <Demand {...props} state={state} backtest={backtest} />}
      </Loaded>
    </>
  );
}

function Demand({ network, inventory, state, backtest }: RevenueProps & { state: ForecastState; backtest: ReactNode }) {
  const start = useStartJob();
  const { forecast, learning } = state;
  const isOwn = ({ inventoryId }: { inventoryId: string }) => inventoryId === inventory.id;
  const dated = isDated(inventory);
  const actions = (
    <>
      {inventory.__typename === 'Departure' && (
        <ActionButton
          {...MANAGERS}
          label="Estimate choice from searches"
          run={() => start(ESTIMATE_CHOICE, { id: network.id })}
        />
      )}
      {dated ? (
        backtest
      ) : (
        <DialogButton {...MANAGERS} label={learning ? 'Adjust' : 'Learn from history'} width="xl">
          <LearningForm network={network} inventory={inventory} learning={learning} />
        </DialogButton>
      )}
      <DialogButton {...MANAGERS} label="Enter a forecast" width={1000}>
        <ForecastForm network={network} inventory={inventory} {...state} />
      </DialogButton>
    </>
  );
  const about =
    forecast &&
    `Version ${forecast.version}: parties expected to ask after ${dateTime(forecast.madeAt)}. ${forecast.explanation ?? 'Supplied by staff.'}`;
  return (
    <>
      <Panel flush title="Demand forecast" about={about} actions={actions}>
        <DataTable
          label="Forecast"
          rows={forecast?.entries.filter(({ trips }) => trips.some(isOwn)) ?? []}
          empty={
            !forecast?.segments.length &&
            (dated ? (
              <Empty title="A property forecasts for itself">
                Before each plan it learns the demand for the nights ahead from its own stays, and from any history that
                was imported. A new one can enter its own figures.
              </Empty>
            ) : (
              <Empty title="There is no forecast">
                Most policies need one. Berth can learn it from earlier departures, or you can enter your own figures.
              </Empty>
            ))
          }
          columns={[
            { title: dated ? 'Stay' : 'Trip', cell: ({ trips }) => spanName(inventory, trips) },
            { title: 'Fare', cell: ({ trips }) => fareName(trips[0]) },
            { title: 'Parties', end: true, cell: ({ requests }) => number(requests, 1) },
            !!forecast?.entries.some(({ range }) => range) && {
              title: 'Low to high',
              end: true,
              fit: true,
              cell: ({ range }) => range && `${number(range.low, 1)} to ${number(range.high, 1)}`,
            },
            {
              title: 'Mean size',
              end: true,
              cell: ({ partySizes }) =>
                number(
                  partySizes.reduce((mean, share, at) => mean + share * (at + 1), 0),
                  1,
                ),
            },
            { title: 'Cancel', end: true, cell: ({ cancellationRate }) => percent(cancellationRate) },
          ]}
        />
      </Panel>
      {!!forecast?.segments.length && (
        <Panel flush title="Customers who choose" about="They pick among whichever of their alternatives are open.">
          <DataTable
            label="Customer segments"
            rows={forecast.segments}
            columns={[
              { title: 'Segment', cell: ({ name }) => name },
              {
                title: 'Alternatives',
                cell: ({ alternatives }) =>
                  alternatives.map(({ trips }, at) => (
                    <Detail key={at}>{`${spanName(inventory, trips)}, ${fareName(trips[0])}`}</Detail>
                  )),
              },
              { title: 'Model', fit: true, cell: ({ model }) => inWords(model) },
              { title: 'Shoppers', end: true, cell: ({ shoppers }) => number(shoppers, 1) },
            ]}
          />
        </Panel>
      )}
    </>
  );
}
