import { useNavigate, useParams } from 'react-router';
import { request } from '../api/client';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { isUnfinished, JobButton } from '../jobs/job';
import { JobProgress } from '../jobs/job-progress';
import { actorName } from '../setup/history';
import { ConfirmButton } from '../ui/action-button';
import { dateTime } from '../ui/format';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { MissingPage, Page } from '../ui/page';
import { WhatIfResult } from './what-if-result';

const SCENARIO = graphql(`
  query Scenario($id: ID!) {
    scenario(id: $id) {
      name
      networkId
      createdAt
      actor
      job {
        ...JobState
      }
      result {
        ...WhatIfDetails
      }
    }
  }
`);

const DELETE = graphql(`
  mutation DeleteScenario($id: ID!) {
    deleteScenario(scenarioId: $id)
  }
`);

export default function ScenarioPage() {
  const { id = '' } = useParams();
  const navigate = useNavigate();
  return (
    <Loaded query={useApi(SCENARIO, { id })}>
      {({ scenario }) => {
        if (!scenario) return <MissingPage title="There is no such scenario" />;
        const { name, networkId, createdAt, actor, job, result } = scenario;
        const actions = (
          <>
            {networkId && (
              <LinkButton label="Revenue controls" variant="default" to={`/revenue/${networkId}/what-if`} />
            )}
            {job && !result && <JobButton job={job} variant="default" />}
            <ConfirmButton
              label="Delete"
              variant="default"
              permission="MANAGE_REVENUE"
              run={() => request(DELETE, { id }).then(() => navigate('/what-if'))}
            >
              The scenario and its result are removed.
            </ConfirmButton>
          </>
        );
        return (
          <Page title={name} about={`A what-if by ${actorName(actor)}, ${dateTime(createdAt)}`} actions={actions}>
            {job && !(result && isUnfinished(job)) && <JobProgress job={job} />}
            {result && <WhatIfResult result={result} networkId={networkId} />}
          </Page>
        );
      }}
    </Loaded>
  );
}
