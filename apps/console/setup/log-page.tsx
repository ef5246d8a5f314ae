import { Code, Select } from '@mantine/core';
import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import { SubjectLink } from '../inventories/inventory-link';
import { InventorySelect } from '../inventories/inventory-select';
import { useAddress } from '../ui/address';
import { PagedTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { dateTime } from '../ui/format';
import { Detail, Page, Panel } from '../ui/page';
import { actorName, describeEvent } from './history';

const LOG = graphql(`
  query Log($subjectId: ID, $types: [String!], $after: String) {
    page: log(subjectId: $subjectId, types: $types, first: 30, after: $after) {
      nextCursor
      nodes {
        ...LoggedEvent
        channel
        inventory {
          ...InventoryName
        }
      }
    }
  }
`);

const TOPICS: Record<string, string[]> = {
  Sales: ['Booked', 'Held', 'HoldConfirmed'],
  Refusals: ['BookingRefused'],
  'Cancellations and refunds': ['BookingCancelled', 'PartyReduced', 'HoldExpired', 'RefundOwed'],
  'Policies and forecasts': ['PolicyChosen', 'ForecastSet', 'ControlsPublished', 'NetworkCreated', 'NetworkDissolved'],
  Overrides: ['OverrideSet', 'OverrideLifted', 'AllotmentSet'],
  'Set-up and disruption': ['InventoryCreated', 'FaresSet', 'InventoryCancelled', 'PlacesRearranged'],
};

export default function LogPage() {
  const [{ subject, topic }, update] = useAddress({ subject: '', topic: '' });
  const topics = Object.keys(TOPICS);
  const filters = (
    <>
      <InventorySelect
        aria-label="Inventory"
        placeholder="All inventories"
        w={260}
        clearable
        value={subject || null}
        onChange={(subject) => update({ subject })}
      />
      <Select
        aria-label="Topic"
        placeholder="All events"
        w={230}
        clearable
        data={topics}
        value={topic || null}
        onChange={(topic) => update({ topic })}
      />
    </>
  );
  return (
    <Page
      title="Audit log"
      about="Every sale and every change to what is sold, newest first. Nothing here can be altered."
    >
      <Panel flush actions={filters}>
        <PagedTable
          label="Events"
          query={usePages(LOG, { subjectId: subject || null, types: topics.includes(topic) ? TOPICS[topic] : null })}
          empty={<Empty title="No events" />}
          columns={[
            { title: 'When', fit: true, cell: ({ at }) => dateTime(at) },
            {
              title: 'What',
              cell: (entry) => {
                const { title, detail } = describeEvent(entry, entry.inventory?.currency);
                return (
                  <>
                    {title}
                    <Detail>{detail}</Detail>
                  </>
                );
              },
            },
            { title: 'About', cell: (entry) => <SubjectLink {...entry} /> },
            {
              title: 'By',
              cell: ({ actor, channel }) => (
                <>
                  {actorName(actor)}
                  <Detail>{channel}</Detail>
                </>
              ),
            },
            {
              cell: ({ id, data }) => (
                <DialogButton {...IN_ROW} label="Record" title={`Event ${id}, as stored`}>
                  <Code block style={{ whiteSpace: 'pre-wrap' }}>
                    {JSON.stringify(data, null, 2)}
                  </Code>
                </DialogButton>
              ),
            },
          ]}
        />
      </Panel>
    </Page>
  );
}
