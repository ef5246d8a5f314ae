import { graphql } from '../generated';
import type { WhatIfDetailsFragment } from '../generated/graphql';
import { MethodTitle } from '../revenue/methods';
import { DataTable } from '../ui/data-table';
import { money, number } from '../ui/format';
import { Panel } from '../ui/page';

export const WHAT_IF_DETAILS = graphql(`
  fragment WhatIfDetails on WhatIfResult {
    hindsight {
      amount
      currency
    }
    policies {
      policy
      accepted
      refused
      revenue {
        amount
        currency
      }
    }
  }
`);

export function WhatIfResult({ result }: { result: WhatIfDetailsFragment }) {
  return (
    <Panel
      flush
      title="Policies compared"
      about={`With hindsight, these requests could have earned ${money(result.hindsight)}.`}
    >
      <DataTable
        label="Outcomes"
        rows={result.policies}
        columns={[
          { title: 'Policy', cell: ({ policy }) => <MethodTitle name={policy} /> },
          { title: 'Revenue', end: true, cell: ({ revenue }) => money(revenue) },
          { title: 'Accepted', end: true, cell: ({ accepted }) => number(accepted) },
          { title: 'Refused', end: true, cell: ({ refused }) => number(refused) },
        ]}
      />
    </Panel>
  );
}
