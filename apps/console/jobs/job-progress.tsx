import { Progress, Stack, Text } from '@mantine/core';
import type { JobStateFragment } from '../generated/graphql';
import { dateTime, percent } from '../ui/format';
import { Notice } from '../ui/notice';
import { Panel } from '../ui/page';

/** Why a job has no result: it is still to run, is running, or has ended without one. */
export function JobProgress({ job: { status, progress, note, error, runAt } }: { job: JobStateFragment }) {
  if (status === 'COMPLETED') return null;
  if (status === 'CANCELLED') return <Notice tone="neutral">The job was cancelled.</Notice>;
  if (status === 'FAILED') return <Notice tone="bad">{error}</Notice>;
  const waiting = status === 'SCHEDULED' ? `It starts on ${dateTime(runAt)}.` : 'Waiting for a worker…';
  return (
    <Panel>
      <Stack gap="xs">
        <Text>{status === 'RUNNING' ? `${note ?? 'Working'} (${percent(progress)})` : waiting}</Text>
        <Progress value={100 * progress} animated aria-label="Progress" />
      </Stack>
    </Panel>
  );
}
