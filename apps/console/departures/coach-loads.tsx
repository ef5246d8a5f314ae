import { number } from '../ui/format';
import { HeatTable } from '../ui/heat-table';
import { Panel } from '../ui/page';
import { type DepartureProps, legHeadings } from './departure';

export function LegHeading({ from, to }: { from: string; to: string }) {
  return (
    <span title={`${from} to ${to}`}>
      {from}
      <br />→ {to}
    </span>
  );
}

const taken = (load: number, seats: number) => ({ content: `${number(load)} / ${number(seats)}`, share: load / seats });

export function CoachLoads({ departure }: DepartureProps) {
  const { coaches, legs, assignment, assignmentFinal } = departure;
  const provisional = assignment === 'DEFERRED' && !assignmentFinal;
  const hasClasses = coaches.some((coach) => coach.class !== coaches[0].class);
  return (
    <Panel
      title="Passengers in each coach"
      about={`Taken of all seats, on each leg.${provisional ? ' Parties may still change coach until seats are named.' : ''}`}
    >
      <HeatTable
        label="Coach loads"
        corner="Coach"
        columns={legHeadings(departure).map((leg, at) => (
          <LegHeading key={at} {...leg} />
        ))}
        rows={[
          ...coaches.map(({ code, seats, loads, class: pool }) => ({
            heading: `Coach ${code}${hasClasses ? ` · ${pool}` : ''}`,
            cells: loads.map((load) => taken(load, seats)),
          })),
          { heading: 'Whole train', cells: legs.map(({ capacity, free }) => taken(capacity - free, capacity)) },
        ]}
      />
    </Panel>
  );
}
