import { Button, Group, NumberInput, Select, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useState } from 'react';
import { v4 as uuid } from 'uuid';
import { useApi } from '../api/hooks';
import { Checkout, JoinWaitingListButton } from '../desk/checkout';
import classes from '../desk/desk.module.css';
import { OfferCard, rulesInWords } from '../desk/offer-card';
import { graphql } from '../generated';
import type { PropertyChoicesQuery } from '../generated/graphql';
import { useAddress } from '../ui/address';
import { Empty } from '../ui/empty';
import { counted, day, trip } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import { addDays, daysBetween, nameIn } from './property';

const CHOICES = graphql(`
  query PropertyChoices {
    properties(first: 200) {
      nodes {
        id
        name
        today
        roomTypes {
          code
          name
        }
      }
    }
  }
`);
const OFFERS = graphql(`
  query StayOffers($input: StayOffersInput!) {
    stayOffers(input: $input) {
      restrictions
      offers {
        roomType
        roomsLeft
        total {
          amount
          currency
        }
        ratePlan {
          code
          name
          refundPercent
          exchangeFee {
            amount
            currency
          }
        }
      }
    }
  }
`);

const BLANK = { property: '', arrival: '', departure: '', rooms: '1' };

/** The search, which lives in the address, and what is on offer for it. */
export function StayCounter() {
  return (
    <Loaded query={useApi(CHOICES, {}, { live: false })}>
      {({ properties: { nodes } }) =>
        nodes.length > 0 ? (
          <Search properties={nodes} />
        ) : (
          <Panel flush>
            <Empty title="There are no properties yet" />
          </Panel>
        )
      }
    </Loaded>
  );
}

function Search({ properties }: { properties: PropertyChoicesQuery['properties']['nodes'] }) {
  const [search, update] = useAddress(BLANK);
  const { id, today, roomTypes } = properties.find((one) => one.id === search.property) ?? properties[0];
  const { arrival, departure } = search;
  const form = useForm({
    initialValues: {
      property: id,
      arrival: arrival || today,
      departure: departure || addDays(today, 1),
      rooms: search.rooms,
    },
  });
  const [shopperId] = useState(() => uuid());
  const [chosen, choose] = useState<string>();
  const stay = { propertyId: id, arrival, departure, rooms: Number(search.rooms) || 1 };
  const ready = !!arrival && !!departure;
  const query = useApi(OFFERS, ready ? { input: { ...stay, shopperId } } : undefined, { live: false });
  const { offers = [], restrictions = [] } = query.data?.stayOffers ?? {};
  const keyOf = ({ roomType, ratePlan }: (typeof offers)[number]) => `${roomType}\n${ratePlan.code}`;
  const offer = offers.find((one) => keyOf(one) === chosen);
  const barred = restrictions.length > 0 && `Some rates are not on sale: ${restrictions.join('; ')}.`;

  function submit(values: typeof BLANK) {
    const next = { ...values, rooms: `${values.rooms}` };
    if (JSON.stringify(next) === JSON.stringify(search)) void query.refetch();
    else update(next);
  }
  return (
    <>
      <Panel>
        <form onSubmit={form.onSubmit(submit)} role="search">
          <Group align="flex-end" gap="sm">
            <Select
              label="Property"
              flex="1 1 200px"
              data={properties.map((one) => ({ value: one.id, label: one.name }))}
              {...form.getInputProps('property')}
            />
            <TextInput type="date" label="Arrival" required min={today} {...form.getInputProps('arrival')} />
            <TextInput
              type="date"
              label="Departure"
              required
              min={addDays(form.values.arrival, 1)}
              {...form.getInputProps('departure')}
            />
            <NumberInput label="Rooms" w={96} min={1} allowDecimal={false} required {...form.getInputProps('rooms')} />
            <Button type="submit" loading={query.isFetching}>
              Search
            </Button>
          </Group>
        </form>
      </Panel>
      {ready && (
        <Loaded query={query}>
          {() => (
            <Panel
              flush
              title={`${trip({ from: day(arrival), to: day(departure) })}, ${counted(daysBetween(arrival, departure), 'night')}`}
              about={offers.length > 0 && barred}
            >
              {offers.length === 0 && (
                <Empty
                  title="Nothing is open for these dates"
                  action={<JoinWaitingListButton items={{ stays: [stay] }} />}
                >
                  {barred}
                </Empty>
              )}
              {Array.from(
                Map.groupBy(offers, ({ roomType }) => roomType),
                ([roomType, own]) => (
                  <div key={roomType} className={classes.itinerary}>
                    <Text fw={600} flex="1 1 140px">
                      {nameIn(roomTypes, roomType)}
                    </Text>
                    <Group gap="xs">
                      {own.map((one) => (
                        <OfferCard
                          key={keyOf(one)}
                          name={one.ratePlan.name}
                          total={one.total}
                          terms={rulesInWords(one.ratePlan)}
                          placesLeft={one.roomsLeft}
                          chosen={one === offer}
                          onChoose={() => choose(keyOf(one))}
                        />
                      ))}
                    </Group>
                  </div>
                ),
              )}
            </Panel>
          )}
        </Loaded>
      )}
      {offer && (
        <Checkout
          items={{ stays: [{ ...stay, roomType: offer.roomType, ratePlan: offer.ratePlan.code }] }}
          prices={[offer.total]}
          shopperId={shopperId}
          onRefused={query.refetch}
        />
      )}
    </>
  );
}
