import { Text } from '@mantine/core';
import { useState } from 'react';
import { useCan } from '../api/session';
import { graphql } from '../generated';
import { kindOf } from '../inventories/inventory';
import { useStartJob } from '../jobs/start';
import { ActionButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { Panel } from '../ui/page';
import { type MethodChoice, MethodPicker } from './method-picker';
import { useMethods } from './methods';
import type { RevenueProps } from './network';

const SOLVE = graphql(`
  mutation StartSolve($input: StartSolveInput!) {
    job: startSolve(input: $input) {
      id
    }
  }
`);

const AUDIT = graphql(`
  mutation AuditDecisions($id: ID!) {
    job: auditDecisions(networkId: $id) {
      id
    }
  }
`);

export function Analyses({ network, inventory }: RevenueProps) {
  const start = useStartJob();
  const methods = useMethods();
  const [method, setMethod] = useState<MethodChoice>({ name: 'dlp', options: {} });
  if (!useCan()('MANAGE_REVENUE'))
    return <Notice tone="neutral">Revenue managers run these analyses. Their results are under Jobs.</Notice>;
  return (
    <>
      <Panel
        title="How much is still to be earned?"
        about="Solves for the places left and the demand still forecast. Sales are never touched."
      >
        <Loaded query={methods}>
          {(all) => (
            <ActionForm submit="Solve" run={() => start(SOLVE, { input: { networkId: network.id, method } })}>
              <MethodPicker
                label="Method"
                recommended="dlp"
                methods={all.filter(({ solves, appliesTo }) => solves && appliesTo.includes(kindOf(inventory).kind))}
                value={method}
                onChange={setMethod}
              />
            </ActionForm>
          )}
        </Loaded>
      </Panel>
      <Panel
        title="Did every decision follow its controls?"
        actions={
          <ActionButton label="Check" size="xs" variant="default" run={() => start(AUDIT, { id: network.id })} />
        }
      >
        <Text c="dimmed">
          Decides every recorded request again, as things stood at its time, and compares the answer with the log.
        </Text>
      </Panel>
    </>
  );
}
