import { SimpleGrid, Text } from '@mantine/core';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { ConfirmButton } from '../ui/action-button';
import { DataTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { date, number } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Page, Panel } from '../ui/page';
import { TableImport, TimetableImport } from './import-forms';

const SCHEDULES = graphql(`
  query Schedules {
    schedules {
      name
      trips
      firstDate
      lastDate
      openedThrough
    }
  }
`);

const REMOVE = graphql(`
  mutation RemoveSchedule($name: String!) {
    deleteSchedule(name: $name)
  }
`);

export default function ImportsPage() {
  const query = useApi(SCHEDULES, {});
  const names = query.data?.schedules.map(({ name }) => name) ?? [];
  const imports = [
    {
      what: 'Timetable',
      about: 'Puts the trains of a GTFS feed on sale, and keeps adding days as time goes by.',
      form: <TimetableImport />,
    },
    {
      what: 'Fares',
      about: 'Replaces the fares of a schedule, or of some departures, from a table.',
      form: <TableImport of="fares" schedules={names} />,
    },
    {
      what: 'Demand',
      about: 'Replaces their forecasts with your own figures, from a table.',
      form: <TableImport of="demand" schedules={names} />,
    },
  ];
  return (
    <Page title="Imports" about="You see a preview, with every row that would be left out, before anything changes.">
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        {imports.map(({ what, about, form }) => (
          <Panel key={what} title={what}>
            <Text c="dimmed" mb="sm">
              {about}
            </Text>
            <DialogButton label={`Import ${what.toLowerCase()}`} size="xs" width={820}>
              {form}
            </DialogButton>
          </Panel>
        ))}
      </SimpleGrid>
      <Panel flush title="Schedules">
        <Loaded query={query}>
          {({ schedules }) => (
            <DataTable
              label="Imported schedules"
              rows={schedules}
              empty={<Empty title="No timetable has been imported" />}
              columns={[
                { title: 'Name', cell: ({ name }) => name },
                { title: 'Trips', end: true, cell: ({ trips }) => number(trips) },
                { title: 'Runs', cell: ({ firstDate, lastDate }) => `${date(firstDate)} to ${date(lastDate)}` },
                { title: 'On sale up to', cell: ({ openedThrough }) => date(openedThrough) },
                {
                  cell: ({ name }) => (
                    <ConfirmButton {...IN_ROW} label="Remove" run={() => mutate(REMOVE, { name })}>
                      No more days of {name} are put on sale. Those that are on sale stay.
                    </ConfirmButton>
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
