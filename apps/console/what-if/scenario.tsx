import { useState } from 'react';
import { useNavigate } from 'react-router';
import { mutate } from '../api/cache';
import { graphql } from '../generated';
import { type MethodChoice, MethodPicker } from '../revenue/method-picker';
import { useMethods } from '../revenue/methods';
import type { RevenueProps } from '../revenue/network';
import { ActionForm } from '../ui/action-form';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';

const START = graphql(`
  mutation StartWhatIf($input: WhatIfInput!) {
    startWhatIf(input: $input) {
      id
    }
  }
`);

export function Scenario({ network }: RevenueProps) {
  const navigate = useNavigate();
  const [policy, setPolicy] = useState<MethodChoice>({ name: 'first-come', options: {} });
  async function start() {
    const { startWhatIf } = await mutate(START, { input: { networkId: network.id, policies: [policy] } });
    await navigate(`/jobs/${startWhatIf.id}`);
  }
  return (
    <Panel
      title="What if another policy had been used?"
      about="The recorded requests are played again. Sales are never touched."
    >
      <Loaded query={useMethods()}>
        {(methods) => (
          <ActionForm submit="Run" run={start}>
            <MethodPicker
              label="Policy"
              methods={methods.filter(({ simulates }) => simulates)}
              value={policy}
              onChange={setPolicy}
            />
          </ActionForm>
        )}
      </Loaded>
    </Panel>
  );
}
