import { useParams } from 'react-router';
import { useApi } from '../api/hooks';
import { BookingsTable } from '../desk/bookings-table';
import { WaitingList } from '../desk/waiting-list';
import { MethodTitle } from '../revenue/methods';
import { Disruption } from '../seating/disruption';
import { SeatMap } from '../seating/seat-map';
import { SeatingAnalyses } from '../seating/seating-analyses';
import { counted, date, money, number, percent, time, trip } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { MissingPage, Page, Panel } from '../ui/page';
import { Stat, Stats } from '../ui/stats';
import { Status, Tag } from '../ui/status';
import { type Tab, Tabs } from '../ui/tabs';
import { CoachLoads } from './coach-loads';
import { ASSIGNMENTS, DEPARTURE, type DepartureProps, legHeadings, loadFactor } from './departure';
import { Manifest } from './manifest';
import { SeatMatrix } from './seat-matrix';
import { TimetableAndFares } from './timetable-and-fares';

const TABS: readonly Tab<DepartureProps>[] = [
  { path: 'seats', label: 'Seats', view: SeatMatrix },
  { path: 'seat-map', label: 'Seat map', view: SeatMap },
  { path: 'coaches', label: 'Coach loads', view: CoachLoads },
  { path: 'manifest', label: 'Manifest', view: Manifest },
  {
    path: 'bookings',
    label: 'Bookings',
    view: ({ departure }) => (
      <Panel flush>
        <BookingsTable filter={{ inventoryId: departure.id }} />
      </Panel>
    ),
  },
  { path: 'waiting-list', label: 'Waiting list', view: ({ departure }) => <WaitingList inventoryId={departure.id} /> },
  { path: 'disruption', label: 'Disruption', view: Disruption },
  { path: 'fares', label: 'Times and fares', view: TimetableAndFares },
  { path: 'analyses', label: 'Analyses', view: SeatingAnalyses },
];

export default function DeparturePage() {
  const { id = '' } = useParams();
  return (
    <Loaded query={useApi(DEPARTURE, { id })}>
      {({ departure }) =>
        departure ? <DepartureView departure={departure} /> : <MissingPage title="There is no such departure" />
      }
    </Loaded>
  );
}

function DepartureView({ departure }: DepartureProps) {
  const { id, code, line, stops, departsAt, timeZone, cancelled } = departure;
  const [first, last] = [stops[0], stops[stops.length - 1]];
  const about = [
    trip({ from: first.name, to: last.name }),
    `${date(departsAt, timeZone)}, ${time(departsAt, timeZone)}`,
    line,
  ];
  const search = new URLSearchParams({ departure: id, from: first.code, to: last.code });
  return (
    <Page
      title={code}
      about={about.filter(Boolean).join(' · ')}
      tags={cancelled && <Tag tone="bad">Cancelled</Tag>}
      actions={
        <>
          <LinkButton label="Revenue controls" to={`/revenue/${id}`} variant="default" />
          {!cancelled && <LinkButton label="Sell" to={`/desk?${search}`} permission="SELL" />}
        </>
      }
    >
      <Figures departure={departure} />
      <Tabs base={`/departures/${id}`} tabs={TABS} props={{ departure }} />
    </Page>
  );
}

function Figures({ departure }: DepartureProps) {
  const { legs, coaches, revenue, network, assignment, assignmentFinal } = departure;
  const fewest = Math.min(...legs.map(({ free }) => free));
  return (
    <Stats>
      <Stat label="Revenue" value={money(revenue)}>
        Confirmed sales less refunds
      </Stat>
      <Stat label="Load" value={percent(loadFactor(legs))}>
        {counted(legs[0].capacity, 'seat')} in {counted(coaches.length, 'coach', 'coaches')}
      </Stat>
      <Stat label="Free on the fullest leg" value={number(fewest)}>
        {trip(legHeadings(departure)[legs.findIndex(({ free }) => free === fewest)])}
      </Stat>
      <Stat label="Controls" value={<Status of={network.status} />}>
        <MethodTitle name={network.policy.name} /> ·{' '}
        {assignmentFinal ? 'Seats are final' : ASSIGNMENTS[assignment].label}
      </Stat>
    </Stats>
  );
}
