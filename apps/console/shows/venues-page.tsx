import { Group } from '@mantine/core';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { ConfirmButton } from '../ui/action-button';
import { DataTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { number } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Detail, Page, Panel } from '../ui/page';
import { HallMap } from './hall-map';
import { VENUES, zonesOf } from './venue';
import { ImportVenue, NewVenue } from './venue-forms';

const PLAN = graphql(`
  query VenuePlan($code: String!) {
    venue(code: $code) {
      sections {
        code
        zone
        seats {
          number
          row
          column
          attributes
        }
      }
    }
  }
`);

const DELETE = graphql(`
  mutation DeleteVenue($code: String!) {
    deleteVenue(code: $code)
  }
`);

export default function VenuesPage() {
  const actions = (
    <>
      <DialogButton label="Import a venue" variant="default" permission="MANAGE_INVENTORY">
        <ImportVenue />
      </DialogButton>
      <DialogButton label="New venue" permission="MANAGE_INVENTORY" width="68rem">
        <NewVenue />
      </DialogButton>
    </>
  );
  return (
    <Page
      title="Venues"
      about="A show takes a copy of its venue's seats, so changing a venue changes no show."
      actions={actions}
    >
      <Panel flush>
        <Loaded query={useApi(VENUES, {})}>
          {({ venues }) => (
            <DataTable
              label="Venues"
              rows={venues.map((venue) => ({ ...venue, id: venue.code }))}
              empty={<Empty title="No venues">Set one up row by row, or import a table of its seats.</Empty>}
              columns={[
                {
                  title: 'Venue',
                  cell: ({ name, code }) => (
                    <>
                      {name}
                      <Detail>{code}</Detail>
                    </>
                  ),
                },
                { title: 'Price zones', cell: (venue) => zonesOf(venue).join(', ') },
                { title: 'Time zone', cell: ({ timeZone }) => timeZone },
                { title: 'Seats', end: true, cell: ({ seats }) => number(seats) },
                {
                  cell: ({ code, name }) => (
                    <Group gap={4} justify="flex-end">
                      <DialogButton {...IN_ROW} label="Plan" title={name} width="68rem">
                        <Plan code={code} />
                      </DialogButton>
                      <ConfirmButton
                        {...IN_ROW}
                        label="Delete"
                        permission="MANAGE_INVENTORY"
                        run={() => mutate(DELETE, { code })}
                      >
                        No new show can be put on in {name}. Those on sale are not affected.
                      </ConfirmButton>
                    </Group>
                  ),
                },
              ]}
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}

function Plan({ code }: { code: string }) {
  return (
    <Loaded query={useApi(PLAN, { code })}>
      {({ venue }) => (
        <HallMap
          sections={(venue?.sections ?? []).map((section) => ({
            ...section,
            seats: section.seats.map((seat) => ({
              ...seat,
              status: seat.attributes.includes('blocked') ? 'BLOCKED' : 'FREE',
            })),
          }))}
        />
      )}
    </Loaded>
  );
}
