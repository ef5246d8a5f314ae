import { useMemo, useRef } from 'react';
import { useNavigate } from 'react-router';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { SeatClaimsQuery } from '../generated/graphql';
import { ConfirmButton } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { trip } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import { type Bar, PlaceGrid, type PlaceGridHandle, type PlaceRow } from '../ui/place-grid';
import { CoachLoads, LegHeading } from './coach-loads';
import { ASSIGNMENTS, type Departure, type DepartureProps, legHeadings } from './departure';
import { TrainStrip } from './train-strip';

const SEAT_CLAIMS = graphql(`
  query SeatClaims($id: ID!) {
    departure(id: $id) {
      coaches {
        code
        seatNumbers
      }
      seatClaims {
        index
        fromLeg
        toLeg
        bookingId
      }
    }
  }
`);

const FINALISE = graphql(`
  mutation FinaliseAssignment($id: ID!) {
    finaliseAssignment(departureId: $id) {
      id
    }
  }
`);

type Seats = NonNullable<SeatClaimsQuery['departure']>;

export function SeatMatrix({ departure }: DepartureProps) {
  const { id, assignment, assignmentFinal } = departure;
  const named = assignment === 'SEAT_AT_BOOKING' || assignmentFinal;
  const claims = useApi(SEAT_CLAIMS, named ? { id } : undefined);
  if (named)
    return (
      <Loaded query={claims}>
        {(data) => data.departure && <Matrix departure={departure} seats={data.departure} />}
      </Loaded>
    );
  const finalise = (
    <ConfirmButton
      label="Name seats now"
      variant="default"
      permission="OPERATE"
      run={() => mutate(FINALISE, { id })}
      done="Seats are being named."
    >
      Every party gets its seats, and later bookings get theirs at once. This cannot be undone, and a few parties that
      would have fitted may then be refused.
    </ConfirmButton>
  );
  return (
    <>
      <Panel flush>
        <Empty title="Seats are not named yet" action={finalise}>
          {ASSIGNMENTS[assignment].about}
        </Empty>
      </Panel>
      <CoachLoads departure={departure} />
    </>
  );
}

function Matrix({ departure, seats }: DepartureProps & { seats: Seats }) {
  const navigate = useNavigate();
  const grid = useRef<PlaceGridHandle>(null);
  const rows = useMemo(
    () => rowsOf(departure, seats, (id) => void navigate(`/bookings/${id}`)),
    [departure, seats, navigate],
  );
  const legs = legHeadings(departure);
  return (
    <Panel flush title="Seats by leg" about="Pick a coach to jump to it, or a trip to open its booking.">
      <TrainStrip coaches={seats.coaches} legs={legs} rows={rows} onPick={(row) => grid.current?.scrollTo(row)} />
      <PlaceGrid
        ref={grid}
        label="Seat matrix"
        corner="Coach and seat"
        height="60vh"
        rows={rows}
        columns={legs.map((leg, at) => (
          <LegHeading key={at} {...leg} />
        ))}
      />
    </Panel>
  );
}

function rowsOf({ stops }: Departure, { coaches, seatClaims }: Seats, open: (bookingId: string) => void): PlaceRow[] {
  const bySeat = Map.groupBy(seatClaims, ({ index }) => index);
  const seats = coaches.flatMap(({ code, seatNumbers }) =>
    seatNumbers.map((number, at) => ({ code, number, first: at === 0 })),
  );
  return seats.map(({ code, number, first }, index) => {
    const bars = (bySeat.get(index) ?? []).map(({ fromLeg: from, toLeg: to, bookingId }): Bar => {
      const journey = trip({ from: stops[from].name, to: stops[to].name });
      const text = bookingId ? journey : `Out of use: ${journey}`;
      const bar = { from, to, text, description: `Coach ${code}, seat ${number}: ${text}` };
      return bookingId ? { ...bar, tone: 'info', open: () => open(bookingId) } : { ...bar, tone: 'warning' };
    });
    return { label: `Coach ${code} · ${number}`, first, bars };
  });
}
