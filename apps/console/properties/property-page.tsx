import { lazy } from 'react';
import { useParams } from 'react-router';
import { useApi } from '../api/hooks';
import { BookingsTable } from '../desk/bookings-table';
import { WaitingList } from '../desk/waiting-list';
import { graphql } from '../generated';
import { MethodTitle } from '../revenue/methods';
import { DialogButton } from '../ui/dialog';
import { counted, date, money, number, percent } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { MissingPage, Page, Panel } from '../ui/page';
import { Stat, Stats } from '../ui/stats';
import { Status } from '../ui/status';
import { type Tab, Tabs } from '../ui/tabs';
import { Arrivals } from './arrivals';
import { ImportBookings } from './import-bookings';
import { NightsAtRisk } from './nights-at-risk';
import { addDays, PROPERTY, type PropertyProps } from './property';
import { RateCalendar } from './rate-calendar';
import { TapeChart } from './tape-chart';

const TONIGHT = graphql(`
  query Tonight($id: ID!, $today: Date!, $tomorrow: Date!) {
    property(id: $id) {
      stays(date: $today) {
        arrival
        departure
        progress
      }
      report(from: $today, to: $tomorrow) {
        total {
          rooms
          sold
          occupancy
          averageRate {
            amount
            currency
          }
          revPar {
            amount
            currency
          }
        }
      }
    }
  }
`);

const TABS: readonly Tab<PropertyProps>[] = [
  { path: 'rooms', label: 'Tape chart', view: TapeChart },
  { path: 'arrivals', label: 'Arrivals and departures', view: Arrivals },
  { path: 'rates', label: 'Rates', view: RateCalendar },
  { path: 'reports', label: 'Reports', view: lazy(async () => ({ default: (await import('./reports')).Reports })) },
  { path: 'risk', label: 'Nights at risk', view: NightsAtRisk },
  {
    path: 'bookings',
    label: 'Bookings',
    view: ({ property }) => (
      <Panel flush>
        <BookingsTable filter={{ inventoryId: property.id }} />
      </Panel>
    ),
  },
  { path: 'waiting-list', label: 'Waiting list', view: ({ property }) => <WaitingList inventoryId={property.id} /> },
];

export default function PropertyPage() {
  const { id = '' } = useParams();
  return (
    <Loaded query={useApi(PROPERTY, { id })}>
      {({ property }) =>
        property ? (
          <Page
            title={property.name}
            about={`${property.code} · ${date(property.today)}`}
            actions={
              <>
                <DialogButton label="Import bookings" variant="default" permission="MANAGE_INVENTORY">
                  <ImportBookings property={property} />
                </DialogButton>
                <LinkButton
                  label="Set-up"
                  to={`/properties/${id}/set-up`}
                  variant="default"
                  permission="MANAGE_INVENTORY"
                />
                <LinkButton label="Revenue controls" to={`/revenue/${id}`} variant="default" />
                <LinkButton label="Sell" to={`/desk?sell=stays&property=${id}`} permission="SELL" />
              </>
            }
          >
            <Figures property={property} />
            <Tabs base={`/properties/${id}`} tabs={TABS} props={{ property }} />
          </Page>
        ) : (
          <MissingPage title="There is no such property" />
        )
      }
    </Loaded>
  );
}

function Figures({ property: { id, today, network } }: PropertyProps) {
  const tonight = useApi(TONIGHT, { id, today, tomorrow: addDays(today, 1) }).data?.property;
  const total = tonight?.report.total;
  const toArrive = tonight?.stays.filter(({ departure, progress }) => progress === 'EXPECTED' && departure > today);
  const toLeave = tonight?.stays.filter(({ departure, progress }) => progress === 'IN_HOUSE' && departure === today);
  return (
    <Stats>
      <Stat label="Occupancy tonight" value={total ? percent(total.occupancy) : '–'}>
        {total && `${number(total.sold)} of ${counted(total.rooms, 'room')}`}
      </Stat>
      <Stat label="Average rate tonight" value={total?.averageRate ? money(total.averageRate) : '–'}>
        {total && `RevPAR ${money(total.revPar)}`}
      </Stat>
      <Stat label="Still to arrive" value={toArrive?.length ?? '–'}>
        {toLeave && `${number(toLeave.length)} still to leave`}
      </Stat>
      <Stat label="Controls" value={<Status of={network.status} />}>
        <MethodTitle name={network.policy.name} />
      </Stat>
    </Stats>
  );
}
