import { useParams } from 'react-router';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { JobQuery } from '../generated/graphql';
import { ImportReport } from '../imports/import-report';
import { SubjectLink } from '../inventories/inventory-link';
import { ChoiceEstimate, DecisionAudit, ForecastReport, SolveResult } from '../revenue/analysis-results';
import { CoachCount, FairnessAudit, FairnessPrice, GroupSeating } from '../seating/seating-results';
import { dateTime } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { MissingPage, Page } from '../ui/page';
import { Status } from '../ui/status';

import { WhatIfResult } from '../what-if/what-if-result';
import { JobButton, jobTitle } from './job';
import { JobProgress } from './job-progress';

const JOB = graphql(`
  query Job($id: ID!) {
    job(id: $id) {
      ...JobState
      result {
        __typename
        ... on JobNote {
          message
        }
        ...WhatIfDetails
        ...SolveDetails
        ...DecisionAuditDetails
        ...ChoiceEstimateDetails
        ...ForecastReportDetails
        ...ImportReportDetails
        ...GroupSeatingDetails
        ...CoachCountDetails
        ...FairnessAuditDetails
        ...FairnessPriceDetails
      }
    }
  }
`);

type Job = NonNullable<JobQuery['job']>;

export const useJob = (id?: string) => useApi(JOB, id ? { id } : undefined);

export default function JobPage() {
  return (
    <Loaded query={useJob(useParams().id)}>
      {({ job }) =>
        job ? (
          <Page
            title={jobTitle(job.kind)}
            tags={<Status of={job.status} />}
            about={
              <>
                <SubjectLink {...job} />
                {job.inventory && ' · '}
                {dateTime(job.finishedAt ?? job.runAt)}
              </>
            }
            actions={<JobButton job={job} variant="default" />}
          >
            <JobOutcome job={job} />
          </Page>
        ) : (
          <MissingPage title="There is no such job">
            It was cancelled before it began, or it finished more than 30 days ago.
          </MissingPage>
        )
      }
    </Loaded>
  );
}

/** Its progress while it runs, and then its result or what went wrong. */
export function JobOutcome({ job }: { job: Job }) {
  const { status, result } = job;
  if (status !== 'COMPLETED') return <JobProgress job={job} />;
  switch (result?.__typename) {
    case 'JobNote':
      return <Notice tone="good">{result.message}</Notice>;
    case 'WhatIfResult':
      return <WhatIfResult result={result} networkId={job.subjectId} />;
    case 'SolveResult':
      return <SolveResult {...result} currency={job.inventory?.currency} />;
    case 'DecisionAudit':
      return <DecisionAudit {...result} />;
    case 'ChoiceEstimate':
      return <ChoiceEstimate {...result} />;
    case 'ForecastReport':
      return <ForecastReport {...result} />;
    case 'ImportReport':
      return <ImportReport {...result} />;
    case 'GroupSeating':
      return <GroupSeating {...result} />;
    case 'CoachCount':
      return <CoachCount {...result} />;
    case 'FairnessAudit':
      return <FairnessAudit {...result} />;
    case 'PriceOfFairness':
      return <FairnessPrice {...result} />;
    default:
      return <Notice tone="good">The job is done.</Notice>;
  }
}
