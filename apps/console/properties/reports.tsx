import { SimpleGrid } from '@mantine/core';
import { request } from '../api/client';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { Bars, Lines } from '../ui/charts';
import { DataTable } from '../ui/data-table';
import { DownloadButton } from '../ui/download-button';
import { date, day, money, moneyIn, number, percent } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import { Meter } from '../ui/stats';
import { NightsPicker, useNights } from './nights';
import type { PropertyProps } from './property';

const REPORT = graphql(`
  query OccupancyReport($id: ID!, $from: Date!, $to: Date!) {
    property(id: $id) {
      report(from: $from, to: $to) {
        nights {
          ...NightFigures
        }
        total {
          ...NightFigures
        }
      }
    }
  }

  fragment NightFigures on OccupancyFigures {
    date
    rooms
    sold
    occupancy
    pickUp
    soldLastYear
    finalLastYear
    revenue {
      amount
      currency
    }
    averageRate {
      amount
      currency
    }
    revPar {
      amount
      currency
    }
  }
`);
const CSV = graphql(`
  query OccupancyCsv($id: ID!, $from: Date!, $to: Date!) {
    property(id: $id) {
      report(from: $from, to: $to) {
        csv
      }
    }
  }
`);

const PACE = { sold: 'On the books', soldLastYear: 'By now last year', finalLastYear: 'Last year in the end' } as const;

export function Reports({ property: { id, code, today, currency } }: PropertyProps) {
  const nights = useNights(today, [30, 90, 365]);
  const span = { id, from: nights.from, to: nights.to };
  const csv = async () => (await request(CSV, span)).property?.report.csv ?? '';
  return (
    <Loaded query={useApi(REPORT, span, { keep: true })}>
      {({ property }) => {
        if (!property) return null;
        const { nights: rows, total } = property.report;
        const lines = Object.entries(PACE).map(([figure, label]) => ({
          label,
          points: rows.map((night) => [Date.parse(night.date ?? ''), night[figure as keyof typeof PACE]] as const),
        }));
        const about = `${percent(total.occupancy)} occupied, ${total.averageRate ? `${money(total.averageRate)} a room sold, ` : ''}${money(total.revenue)} in all`;
        return (
          <>
            <Panel title="Pace and RevPAR" about={about} actions={<NightsPicker nights={nights} />}>
              <SimpleGrid cols={{ base: 1, md: 2 }}>
                <Lines
                  label="Rooms sold by night"
                  lines={lines}
                  yLabel="Rooms sold"
                  height={230}
                  formatX={(at) => day(at)}
                  formatY={number}
                />
                <Bars
                  label="RevPAR by night"
                  measure="RevPAR"
                  format={moneyIn(currency)}
                  bars={rows.map((night) => ({ name: day(night.date ?? ''), value: Number(night.revPar.amount) }))}
                />
              </SimpleGrid>
            </Panel>
            <Panel
              flush
              title="By night"
              about="Confirmed stays and imported history. Last year is the same weekday."
              actions={<DownloadButton name={`${code} ${span.from}.csv`} csv={csv} />}
            >
              <DataTable
                label="Occupancy by night"
                rows={[total, ...rows]}
                columns={[
                  { title: 'Night', fit: true, cell: (night) => (night.date ? date(night.date) : <b>All</b>) },
                  { title: 'Occupancy', cell: ({ occupancy }) => <Meter share={occupancy} /> },
                  { title: 'Sold', end: true, cell: ({ sold }) => number(sold) },
                  { title: 'Average rate', end: true, cell: ({ averageRate }) => averageRate && money(averageRate) },
                  { title: 'RevPAR', end: true, cell: ({ revPar }) => money(revPar) },
                  { title: 'Revenue', end: true, cell: ({ revenue }) => money(revenue) },
                  {
                    title: 'Last 7 days',
                    end: true,
                    cell: ({ pickUp }) => `${pickUp > 0 ? '+' : ''}${number(pickUp)}`,
                  },
                  { title: PACE.soldLastYear, end: true, cell: ({ soldLastYear }) => number(soldLastYear) },
                ]}
              />
            </Panel>
          </>
        );
      }}
    </Loaded>
  );
}
