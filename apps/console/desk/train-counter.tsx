import { useState } from 'react';
import { IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import { Checkout, JoinWaitingListButton } from './checkout';
import { findChoice, Itineraries, journeysOf } from './itineraries';
import { type SeatWish, SeatWishes, withSeats } from './seat-wishes';
import { type Itinerary, TrainSearchForm, useTrainSearch } from './train-search';

export function TrainCounter() {
  const state = useTrainSearch();
  const { search, ready, offers, shopperId, partySize } = state;
  const [outward, setOutward] = useState<string>();
  const [inward, setInward] = useState<string>();
  const found = offers.data?.offers;
  const choices = [findChoice(found?.outward ?? [], outward), findChoice(found?.inward ?? [], inward)].filter(
    (choice) => !!choice,
  );

  const [wishes, setWishes] = useState<Record<string, SeatWish>>({});
  const journeys = choices.flatMap((choice) => journeysOf(choice, partySize));
  const rides = choices.flatMap(({ itinerary }) => itinerary.rides);

  function whenClosed(itinerary: Itinerary) {
    const journeys = journeysOf({ itinerary }, partySize);
    if (journeys.length > 1) return null;
    return (
      <>
        <LinkButton {...IN_ROW} label="Why?" to={`/revenue/${journeys[0].departureId}/fares?party=${partySize}`} />
        <JoinWaitingListButton items={{ journeys }} />
      </>
    );
  }
  return (
    <>
      <TrainSearchForm state={state} />
      {ready ? (
        <Loaded query={offers}>
          {({ offers }) => (
            <>
              <Itineraries
                title="Outward"
                itineraries={offers.outward}
                chosen={outward}
                onChoose={setOutward}
                whenClosed={whenClosed}
              />
              {search.back && (
                <Itineraries
                  title="Return"
                  itineraries={offers.inward}
                  chosen={inward}
                  onChoose={setInward}
                  whenClosed={whenClosed}
                />
              )}
            </>
          )}
        </Loaded>
      ) : (
        <Panel flush>
          <Empty title="Where to?">
            Choose two stations and a date to see the trains, with one change at most, and their fares.
          </Empty>
        </Panel>
      )}
      {choices.length > 0 && (
        <Checkout
          items={{ journeys: journeys.map((journey) => withSeats(journey, wishes[JSON.stringify(journey)])) }}
          prices={choices.map(({ offer }) => offer.total)}
          shopperId={shopperId}
          onRefused={offers.refetch}
        >
          {journeys.map((journey, at) => {
            const key = JSON.stringify(journey);
            return (
              <SeatWishes
                key={key}
                label={`Seats on ${rides[at].departureCode}`}
                journey={journey}
                value={wishes[key]}
                onChange={(wish) => setWishes({ ...wishes, [key]: wish })}
              />
            );
          })}
        </Checkout>
      )}
    </>
  );
}
