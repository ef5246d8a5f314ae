import { mutate } from '../api/cache';
import { graphql } from '../generated';
import type { JobStateFragment } from '../generated/graphql';
import { ActionButton } from '../ui/action-button';
import type { Opener } from '../ui/dialog';
import { inWords } from '../ui/format';

export const JOB_STATE = graphql(`
  fragment JobState on Job {
    id
    kind
    subjectId
    status
    progress
    note
    error
    runAt
    finishedAt
    inventory {
      ...InventoryName
    }
  }
`);

const CANCEL = graphql(`
  mutation CancelJob($id: ID!) {
    cancelJob(jobId: $id) {
      id
    }
  }
`);

const RETRY = graphql(`
  mutation RetryJob($id: ID!) {
    retryJob(jobId: $id) {
      id
    }
  }
`);

const TITLES: Partial<Record<string, string>> = {
  'import-gtfs': 'Import timetable',
  plan: 'Plan controls',
  'what-if': 'What-if',
  'room-check': 'Check for room',
  'final-assignment': 'Name seats',
  solve: 'Bound or analysis',
  'roll-forward': 'Put further days on sale',
  'show-rates': 'Learn show rates',
  settle: 'End holds',
  retention: 'Clear old records',
};

export const jobTitle = (kind: string) => TITLES[kind] ?? inWords(kind);
export const isUnfinished = ({ status }: JobStateFragment) => ['SCHEDULED', 'WAITING', 'RUNNING'].includes(status);

export function JobButton({ job, ...look }: { job: JobStateFragment } & Omit<Opener, 'label'>) {
  const { id, status } = job;
  if (status === 'COMPLETED') return null;
  return isUnfinished(job) ? (
    <ActionButton
      {...look}
      label="Cancel"
      permission="MANAGE_REVENUE"
      run={() => mutate(CANCEL, { id })}
      done="The job is being cancelled."
    />
  ) : (
    <ActionButton
      {...look}
      label="Retry"
      permission="MANAGE_REVENUE"
      run={() => mutate(RETRY, { id })}
      done="The job will run again."
    />
  );
}
