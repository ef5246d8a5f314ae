import { Select } from '@mantine/core';
import { useAddress } from '../ui/address';
import { choicesOf } from '../ui/fields';
import { Page, Panel } from '../ui/page';
import { JobsTable } from './jobs-table';

const STATUSES = ['RUNNING', 'WAITING', 'SCHEDULED', 'FAILED', 'COMPLETED', 'CANCELLED'] as const;

export default function JobsPage() {
  const [{ status }, update] = useAddress({ status: '' });
  return (
    <Page title="Jobs" about="Plans, checks and imports that run in the background. Selling never waits for them.">
      <Panel
        flush
        actions={
          <Select
            aria-label="Status"
            placeholder="Any status"
            clearable
            data={choicesOf(STATUSES)}
            value={status || null}
            onChange={(status) => update({ status })}
          />
        }
      >
        <JobsTable filter={{ status: STATUSES.find((one) => one === status) }} />
      </Panel>
    </Page>
  );
}
