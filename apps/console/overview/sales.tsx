import { SegmentedControl } from '@mantine/core';
import { DateTime } from 'luxon';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { useAddress } from '../ui/address';
import { Bars } from '../ui/charts';
import { Empty } from '../ui/empty';
import { distinct } from '../ui/fields';
import { change, counted, day, moneyIn } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { BROWSER_ZONE } from '../ui/local-time';
import { Panel } from '../ui/page';
import { Stat, Stats } from '../ui/stats';

const DAILY_SALES = graphql(`
  query DailySales($days: Int, $timeZone: String) {
    dailySales(days: $days, timeZone: $timeZone) {
      date
      places
      revenue {
        amount
        currency
      }
    }
  }
`);

const DAYS = 28;

/** The last four weeks in one currency at a time, since amounts in several cannot be added up. */
export function useSales() {
  const query = useApi(DAILY_SALES, { days: DAYS, timeZone: BROWSER_ZONE }, { live: false, every: 15_000 });
  const [address, update] = useAddress({ currency: '' });
  const rows = query.data?.dailySales ?? [];
  const currencies = distinct(rows.toSorted((a, b) => b.places - a.places).map(({ revenue }) => revenue.currency));
  const currency = currencies.find((one) => one === address.currency) ?? currencies.at(0);
  const days = Array.from({ length: DAYS }, (_, at) => {
    const date = DateTime.now()
      .minus({ days: DAYS - 1 - at })
      .toISODate();
    const row = rows.find((row) => row.date === date && row.revenue.currency === currency);
    return { date, places: row?.places ?? 0, revenue: Number(row?.revenue.amount ?? 0) };
  });
  const picker = currencies.length > 1 && (
    <SegmentedControl
      aria-label="Currency"
      data={currencies.toSorted()}
      value={currency}
      onChange={(currency) => update({ currency })}
    />
  );
  return { query, currency, days, picker };
}

type Sales = ReturnType<typeof useSales>;

export function SalesFigures({ currency, days }: Sales) {
  if (!currency) return null;
  const total = (of: 'places' | 'revenue', from: number, to?: number) =>
    days.slice(from, to).reduce((sum, day) => sum + day[of], 0);
  const period = (label: string, from: number, to?: number, more = '') => (
    <Stat label={label} value={moneyIn(currency)(total('revenue', from, to))}>
      {counted(total('places', from, to), 'place')}
      {more}
    </Stat>
  );
  const before = total('revenue', -15, -8);
  return (
    <Stats>
      {period('Sold today', -1)}
      {period('Yesterday', -2, -1)}
      {period('Last 7 full days', -8, -1, before ? `, revenue ${change(total('revenue', -8, -1) / before - 1)}` : '')}
      {period(`Last ${DAYS} days`, 0)}
    </Stats>
  );
}

export function SalesChart({ query, currency, days }: Sales) {
  return (
    <Panel title="Sales by day" about={currency && `In ${currency}, by the day of booking, less any refunds since.`}>
      <Loaded query={query}>
        {() =>
          currency ? (
            <Bars
              label="Sales by day"
              measure="Sales"
              format={moneyIn(currency)}
              bars={days.map(({ date, revenue }) => ({ name: day(date), value: revenue }))}
            />
          ) : (
            <Empty title={`No sales in the last ${DAYS} days`} />
          )
        }
      </Loaded>
    </Panel>
  );
}
