import type { ReactNode } from 'react';
import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import type { JobsQueryVariables } from '../generated/graphql';
import { SubjectLink } from '../inventories/inventory-link';
import { PagedTable } from '../ui/data-table';
import { IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { dateTime } from '../ui/format';
import { Detail, TextLink } from '../ui/page';
import { Meter } from '../ui/stats';
import { Status } from '../ui/status';
import { JobButton, jobTitle } from './job';
import { jobPath } from './start';

const JOBS = graphql(`
  query Jobs($subjectId: ID, $kind: String, $status: JobStatus, $after: String) {
    page: jobs(subjectId: $subjectId, kind: $kind, status: $status, first: 20, after: $after) {
      nextCursor
      nodes {
        ...JobState
        result {
          ... on JobNote {
            message
          }
        }
      }
    }
  }
`);

export function JobsTable({
  filter,
  empty = <Empty title="No jobs" />,
}: {
  filter: JobsQueryVariables;
  empty?: ReactNode;
}) {
  return (
    <PagedTable
      label="Jobs"
      query={usePages(JOBS, filter)}
      empty={empty}
      columns={[
        {
          title: 'Job',
          cell: ({ id, kind, error, note, result }) => (
            <>
              <TextLink to={jobPath(id)}>{jobTitle(kind)}</TextLink>
              <Detail>{error ?? (result && 'message' in result ? result.message : note)}</Detail>
            </>
          ),
        },
        !filter.subjectId && { title: 'About', cell: (job) => <SubjectLink {...job} /> },
        {
          title: 'Status',
          fit: true,
          cell: ({ status, progress }) => (status === 'RUNNING' ? <Meter share={progress} /> : <Status of={status} />),
        },
        { title: 'When', fit: true, cell: ({ finishedAt, runAt }) => dateTime(finishedAt ?? runAt) },
        { cell: (job) => <JobButton job={job} {...IN_ROW} /> },
      ]}
    />
  );
}
