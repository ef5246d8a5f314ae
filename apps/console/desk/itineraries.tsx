import { Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { JourneyInput } from '../generated/graphql';
import { Empty } from '../ui/empty';
import { date, time, trip } from '../ui/format';
import { Detail, Panel } from '../ui/page';
import { fareName } from './booking';
import classes from './desk.module.css';
import { OfferCard, rulesInWords } from './offer-card';
import type { Itinerary, Offer } from './train-search';

export interface Choice {
  readonly itinerary: Itinerary;
  readonly offer: Offer;
}

/** An offer is known by what it is for, so that a choice outlives a fresh search and follows its price. */
export function choiceKey({ itinerary, offer }: Choice): string {
  return JSON.stringify([
    itinerary.rides.map(({ departureId, from, to }) => [departureId, from.code, to.code]),
    offer.class,
    offer.family.code,
  ]);
}

export function findChoice(itineraries: readonly Itinerary[], key?: string): Choice | undefined {
  return itineraries
    .flatMap((itinerary) => itinerary.offers.map((offer) => ({ itinerary, offer })))
    .find((choice) => choiceKey(choice) === key);
}

export function journeysOf(
  { itinerary, offer }: { itinerary: Itinerary; offer?: Offer },
  partySize: number,
): JourneyInput[] {
  return itinerary.rides.map(({ departureId, from, to }) => ({
    departureId,
    from: from.code,
    to: to.code,
    partySize,
    class: offer?.class,
    family: offer?.family.code,
  }));
}

interface Props {
  readonly title: string;
  readonly itineraries: readonly Itinerary[];
  readonly chosen?: string;
  readonly onChoose: (key: string) => void;
  /** What can be done about a train that has nothing on offer. */
  readonly whenClosed?: (itinerary: Itinerary) => ReactNode;
}

export function Itineraries({ title, itineraries, chosen, onChoose, whenClosed }: Props) {
  return (
    <Panel flush title={title}>
      {itineraries.length === 0 && (
        <Empty title="No trains">None runs between these stations on that day. Try another date.</Empty>
      )}
      {itineraries.map((itinerary, at) => (
        <div key={at} className={classes.itinerary}>
          <Box flex="1 1 220px">
            {itinerary.rides.map(({ departureId, departureCode, timeZone, from, to }) => (
              <div key={departureId}>
                <Text size="md" fw={650}>
                  {time(from.departsAt, from.timeZone ?? timeZone)} – {time(to.arrivesAt, to.timeZone ?? timeZone)}
                </Text>
                <Detail>
                  {[
                    departureCode,
                    trip({ from: from.name, to: to.name }),
                    date(from.departsAt, from.timeZone ?? timeZone),
                  ].join(' · ')}
                </Detail>
              </div>
            ))}
          </Box>
          <Group gap="xs">
            {itinerary.offers.map((offer) => {
              const key = choiceKey({ itinerary, offer });
              const name = fareName({ class: offer.class, family: offer.family.name });
              return (
                <OfferCard
                  key={key}
                  name={name}
                  total={offer.total}
                  placesLeft={offer.placesLeft}
                  terms={rulesInWords(offer.family)}
                  chosen={key === chosen}
                  onChoose={() => onChoose(key)}
                />
              );
            })}
            {itinerary.offers.length === 0 && (
              <>
                <Text c="dimmed">Nothing is on offer.</Text>
                {whenClosed?.(itinerary)}
              </>
            )}
          </Group>
        </div>
      ))}
    </Panel>
  );
}
