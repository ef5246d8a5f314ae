import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import type { ScenarioSummaryFragment } from '../generated/graphql';
import { MethodTitle } from '../revenue/methods';
import { actorName } from '../setup/history';
import { PagedTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { dateTime } from '../ui/format';
import { Detail, TextLink } from '../ui/page';
import { Status } from '../ui/status';
import { bestOf, gainOver, yardstickOf } from './comparison';

const SCENARIOS = graphql(`
  query Scenarios($networkId: ID, $after: String) {
    page: scenarios(networkId: $networkId, first: 20, after: $after) {
      nextCursor
      nodes {
        ...ScenarioSummary
      }
    }
  }

  fragment ScenarioSummary on Scenario {
    id
    name
    createdAt
    actor
    job {
      status
    }
    result {
      customers
      firstCome {
        revenue {
          amount
        }
      }
      actual {
        revenue {
          amount
        }
      }
      policies {
        policy
        revenue {
          amount
        }
      }
    }
  }
`);

export function BestOutcome({ job, result }: ScenarioSummaryFragment) {
  if (!result) return <div>{job && <Status of={job.status} />}</div>;
  const best = bestOf(result.policies);
  const { base, baseName } = yardstickOf(result);
  const gain = gainOver(base, best);
  return (
    <div>
      <MethodTitle name={best.policy} />
      <Detail>{gain && `${gain} against ${baseName}`}</Detail>
    </div>
  );
}

export function ScenariosTable({ networkId }: { networkId?: string }) {
  return (
    <PagedTable
      label="Scenarios"
      query={usePages(SCENARIOS, { networkId })}
      empty={
        <Empty title="No scenarios yet">
          A scenario shows what another policy, a longer train or other fares would have earned.
        </Empty>
      }
      columns={[
        { title: 'Scenario', cell: ({ id, name }) => <TextLink to={`/what-if/${id}`}>{name}</TextLink> },
        { title: 'Best of those tried', cell: (scenario) => <BestOutcome {...scenario} /> },
        {
          title: 'Made',
          cell: ({ createdAt, actor }) => (
            <>
              {dateTime(createdAt)}
              <Detail>{actorName(actor)}</Detail>
            </>
          ),
        },
      ]}
    />
  );
}
