import { Select } from '@mantine/core';
import { request } from '../api/client';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { stopChoices, stopNames } from '../inventories/inventory';
import { useAddress } from '../ui/address';
import { DataTable } from '../ui/data-table';
import { DownloadButton } from '../ui/download-button';
import { Empty } from '../ui/empty';
import { counted, inWords, trip } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel, TextLink } from '../ui/page';
import { Status, Tag } from '../ui/status';
import type { DepartureProps } from './departure';

const MANIFEST = graphql(`
  query Manifest($departureId: ID!, $coach: String, $stop: String) {
    manifest(departureId: $departureId, coach: $coach, stop: $stop) {
      passengers {
        coach
        seat
        bookingId
        reference
        name
        contact
        from
        to
        status
        unseated
        atStop
      }
    }
  }
`);

const MANIFEST_CSV = graphql(`
  query ManifestCsv($departureId: ID!, $coach: String, $stop: String) {
    manifest(departureId: $departureId, coach: $coach, stop: $stop) {
      csv
    }
  }
`);

export function Manifest({ departure: { id, code, coaches, stops } }: DepartureProps) {
  const [{ coach, stop }, update] = useAddress({ coach: '', stop: '' });
  const filter = { departureId: id, coach: coach || null, stop: stop || null };
  const query = useApi(MANIFEST, filter, { keep: true });
  const named = stopNames(stops);
  const actions = (
    <>
      <Select
        aria-label="Coach"
        placeholder="All coaches"
        size="xs"
        w={130}
        clearable
        data={coaches.map(({ code }) => ({ value: code, label: `Coach ${code}` }))}
        value={coach || null}
        onChange={(coach) => update({ coach })}
      />
      <Select
        aria-label="Stop"
        placeholder="All stops"
        size="xs"
        w={160}
        clearable
        data={stopChoices(stops)}
        value={stop || null}
        onChange={(stop) => update({ stop })}
      />
      <DownloadButton
        name={`${code} manifest.csv`}
        csv={async () => (await request(MANIFEST_CSV, filter)).manifest.csv}
      />
    </>
  );
  return (
    <Panel
      flush
      title="Manifest"
      about={query.data && counted(query.data.manifest.passengers.length, 'passenger')}
      actions={actions}
    >
      <Loaded query={query}>
        {({ manifest }) => (
          <DataTable
            label="Passengers"
            rows={manifest.passengers}
            empty={<Empty title="No passengers" />}
            columns={[
              {
                title: 'Coach',
                fit: true,
                cell: ({ coach, unseated }) => (unseated ? <Tag tone="bad">No place</Tag> : coach),
              },
              { title: 'Seat', fit: true, cell: ({ seat }) => seat },
              {
                title: 'Booking',
                fit: true,
                cell: ({ bookingId, reference }) => <TextLink to={`/bookings/${bookingId}`}>{reference}</TextLink>,
              },
              { title: 'Name', cell: ({ name, contact }) => name ?? (contact && `Party of ${contact}`) },
              { title: 'Trip', cell: (passenger) => trip(named(passenger)) },
              !!stop && { title: 'At this stop', cell: ({ atStop }) => atStop && inWords(atStop) },
              { title: 'Status', fit: true, cell: ({ status }) => <Status of={status} /> },
            ]}
          />
        )}
      </Loaded>
    </Panel>
  );
}
