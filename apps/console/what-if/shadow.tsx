import { Text } from '@mantine/core';
import { useState } from 'react';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { type MethodChoice, MethodPicker } from '../revenue/method-picker';
import type { Method } from '../revenue/methods';
import type { RevenueProps } from '../revenue/network';
import { recommendedFor } from '../revenue/policy';
import { ActionButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { DialogButton } from '../ui/dialog';
import { dateTime } from '../ui/format';
import { Panel, TextLink } from '../ui/page';
import { BestOutcome } from './scenarios-table';

const SHADOW = graphql(`
  query Shadow($id: ID!) {
    network(id: $id) {
      shadow {
        ...ScenarioSummary
      }
    }
  }
`);

const SET_SHADOW = graphql(`
  mutation SetShadowPolicy($input: SetShadowPolicyInput!) {
    setShadowPolicy(input: $input) {
      id
    }
  }
`);

export function Shadow({
  network: { id: networkId },
  inventory,
  methods,
}: RevenueProps & { methods: readonly Method[] }) {
  const shadow = useApi(SHADOW, { id: networkId }).data?.network?.shadow;
  const recommended = recommendedFor(inventory);
  const [policy, setPolicy] = useState<MethodChoice>({ name: recommended, options: {} });
  const look = { size: 'xs', variant: 'default', permission: 'MANAGE_REVENUE' } as const;
  const action = shadow ? (
    <ActionButton {...look} label="End the trial" run={() => mutate(SET_SHADOW, { input: { networkId } })} />
  ) : (
    <DialogButton {...look} label="Try a policy in the shadow">
      <ActionForm
        submit="Start the trial"
        run={() => mutate(SET_SHADOW, { input: { networkId, policy } })}
        done="The trial has begun."
      >
        <MethodPicker
          label="Candidate"
          methods={methods}
          recommended={recommended}
          value={policy}
          onChange={setPolicy}
        />
      </ActionForm>
    </DialogButton>
  );
  return (
    <Panel
      title="Shadow trial"
      about="A candidate answers every new request on a copy of the stock. Customers never see it."
      actions={action}
    >
      {shadow ? (
        <>
          <TextLink to={`/what-if/${shadow.id}`}>{shadow.name}</TextLink>, since {dateTime(shadow.createdAt)}
          <BestOutcome {...shadow} />
        </>
      ) : (
        <Text c="dimmed">No policy is on trial.</Text>
      )}
    </Panel>
  );
}
