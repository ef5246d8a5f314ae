import { Button, Group, NumberInput, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useState } from 'react';
import { v4 as uuid } from 'uuid';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { useCan } from '../api/session';
import { fareName } from '../desk/booking';
import { Checkout, JoinWaitingListButton } from '../desk/checkout';
import { OfferCard, rulesInWords } from '../desk/offer-card';
import { graphql } from '../generated';
import { ActionButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { DialogButton } from '../ui/dialog';
import { counted } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import { HallMap, type Pick } from './hall-map';
import type { ShowProps } from './show';

const SEAT_MAP = graphql(`
  query ShowSeatMap($id: ID!) {
    show(id: $id) {
      seatMap {
        code
        zone: class
        seats {
          number
          row
          column
          attributes
          status
        }
      }
    }
  }
`);

const OFFERS = graphql(`
  query ShowOffers($input: ShowOffersInput!) {
    showOffers(input: $input) {
      offers {
        class
        family {
          code
          refundPercent
          exchangeFee {
            amount
            currency
          }
        }
        total {
          amount
          currency
        }
        placesLeft
      }
    }
  }
`);

const BLOCK = graphql(`
  mutation BlockShowSeats($input: BlockShowSeatsInput!) {
    blockShowSeats(input: $input) {
      id
    }
  }
`);

const UNBLOCK = graphql(`
  mutation UnblockShowSeats($input: UnblockShowSeatsInput!) {
    unblockShowSeats(input: $input) {
      id
    }
  }
`);

/** A party to find offers for: in the seats picked, or in the best available. */
interface Party {
  readonly partySize: number;
  readonly zone?: string;
  readonly pick?: Pick;
}

export function BoxOffice({ show }: ShowProps) {
  const can = useCan();
  const [picked, setPicked] = useState<Pick>();
  const [size, setSize] = useState(2);
  const [party, setParty] = useState<Party>();
  const selling = !show.cancelled && can('SELL');
  const pick = (next?: Pick) => {
    setPicked(next);
    setParty(undefined);
  };
  return (
    <Loaded query={useApi(SEAT_MAP, { id: show.id })}>
      {({ show: found }) => {
        const sections = found?.seatMap ?? [];
        const zone = sections.find(({ code }) => code === picked?.section)?.zone;
        const actions = picked ? (
          <>
            <Button variant="subtle" onClick={() => pick()}>
              Clear
            </Button>
            <BlockButtons showId={show.id} pick={picked} onDone={() => pick()} />
            {selling && (
              <Button onClick={() => setParty({ partySize: picked.seats.length, zone, pick: picked })}>
                Sell {counted(picked.seats.length, 'seat')}
              </Button>
            )}
          </>
        ) : (
          selling && (
            <>
              <NumberInput
                w={110}
                aria-label="Party size"
                prefix="Party of "
                min={1}
                max={100}
                allowDecimal={false}
                value={size}
                onChange={(value) => setSize(Number(value) || 1)}
              />
              <Button onClick={() => setParty({ partySize: size })}>Best available</Button>
            </>
          )
        );
        const pickable = selling || (!show.cancelled && can('OPERATE'));
        return (
          <>
            <Panel
              title="Seats"
              about={[
                pickable && 'Pick seats side by side, or let Berth find the best available.',
                show.spacing > 0 && 'Seats kept empty for spacing show as out of use.',
              ]
                .filter(Boolean)
                .join(' ')}
              actions={actions}
            >
              <HallMap sections={sections} picked={picked} onPick={pickable ? pick : undefined} />
            </Panel>
            {party && <Offers key={JSON.stringify(party)} show={show} party={party} />}
          </>
        );
      }}
    </Loaded>
  );
}

function Offers({ show, party: { partySize, zone, pick } }: ShowProps & { party: Party }) {
  const [shopperId] = useState(() => uuid());
  const [chosen, setChosen] = useState(0);
  const query = useApi(OFFERS, { input: { showId: show.id, partySize, zone, shopperId } }, { live: false });
  const ticket = { showId: show.id, partySize };
  return (
    <Loaded query={query}>
      {({ showOffers: { offers } }) => {
        const offer = offers.at(chosen);
        return (
          <>
            <Panel title={pick ? `Prices for ${pick.seats.join(', ')}` : `Prices for a party of ${partySize}`}>
              <Group gap="xs">
                {offers.length === 0 && <Text c="dimmed">Nothing is on offer for this party.</Text>}
                {offers.length === 0 && <JoinWaitingListButton items={{ tickets: [{ ...ticket, zone }] }} />}
                {offers.map(({ family, ...one }, at) => (
                  <OfferCard
                    key={at}
                    name={fareName({ class: one.class, family: family.code })}
                    total={one.total}
                    placesLeft={one.placesLeft}
                    terms={rulesInWords(family)}
                    chosen={at === chosen}
                    onChoose={() => setChosen(at)}
                  />
                ))}
              </Group>
            </Panel>
            {offer && (
              <Checkout
                items={{
                  tickets: [
                    {
                      ...ticket,
                      zone: offer.class,
                      family: offer.family.code,
                      section: pick?.section,
                      seats: pick && [...pick.seats],
                    },
                  ],
                }}
                prices={[offer.total]}
                shopperId={shopperId}
                onRefused={query.refetch}
              />
            )}
          </>
        );
      }}
    </Loaded>
  );
}

function BlockButtons({ showId, pick, onDone }: { showId: string; pick: Pick; onDone: () => void }) {
  const form = useForm({ initialValues: { reason: '' } });
  const input = { showId, section: pick.section, seats: [...pick.seats] };
  return (
    <>
      <ActionButton
        label="Unblock"
        variant="default"
        permission="OPERATE"
        run={() => mutate(UNBLOCK, { input }).then(onDone)}
      />
      <DialogButton
        label="Block"
        title={`Block ${pick.seats.join(', ')}`}
        variant="default"
        permission="OPERATE"
        width="md"
      >
        <ActionForm
          form={form}
          submit="Block"
          run={({ reason }) => mutate(BLOCK, { input: { ...input, reason } }).then(onDone)}
        >
          <TextInput label="Reason" required data-autofocus {...form.getInputProps('reason')} />
        </ActionForm>
      </DialogButton>
    </>
  );
}
