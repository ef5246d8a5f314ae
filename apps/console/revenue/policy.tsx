import { Grid, Text } from '@mantine/core';
import { useState } from 'react';
import { mutate } from '../api/cache';
import { useCan } from '../api/session';
import { graphql } from '../generated';
import { type InventoryTerms, kindOf } from '../inventories/inventory';
import { isDated } from '../inventories/trips';
import { JobsTable } from '../jobs/jobs-table';
import { ActionButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { Facts } from '../ui/facts';
import { dateTime, inWords } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import { type MethodChoice, MethodPicker } from './method-picker';
import { type Method, MethodTitle, useMethods } from './methods';
import { type RevenueProps, SET_POLICY } from './network';

const REPLAN = graphql(`
  mutation Replan($networkId: ID!) {
    replan(networkId: $networkId) {
      id
    }
  }
`);

/** `auto` needs finished departures or shows to test policies on. A property's own policy learns from its first stays. */
export const recommendedFor = (inventory: InventoryTerms) => (isDated(inventory) ? 'expected-value' : 'auto');

export function Policy({ network, inventory }: RevenueProps) {
  const { id, controls } = network;
  const { kind } = kindOf(inventory);
  const replan = (
    <ActionButton
      label="Plan again now"
      size="xs"
      variant="default"
      permission="MANAGE_REVENUE"
      run={() => mutate(REPLAN, { networkId: id })}
      done="A new plan is on its way."
    />
  );
  return (
    <>
      <Grid>
        <Grid.Col span={{ base: 12, sm: 7, lg: 8 }}>
          <Panel title="Policy" about="It decides which requests to accept. No policy can ever oversell.">
            <Loaded query={useMethods()}>
              {(methods) => (
                <PolicyForm
                  network={network}
                  inventory={inventory}
                  methods={methods.filter(({ live, appliesTo }) => live && appliesTo.includes(kind))}
                />
              )}
            </Loaded>
          </Panel>
        </Grid.Col>
        <Grid.Col span={{ base: 12, sm: 5, lg: 4 }}>
          <Panel title="Controls in force" actions={replan}>
            {controls ? (
              <Facts
                of={{
                  Policy: <MethodTitle name={controls.policy.name} />,
                  'Why this one': controls.pick?.explanation,
                  Kind: `${inWords(controls.kind)}, version ${controls.version}`,
                  Planned: dateTime(controls.plannedAt),
                  'Next plans':
                    controls.replanAt.length > 0 &&
                    controls.replanAt.slice(0, 4).map((at) => <div key={at}>{dateTime(at)}</div>),
                }}
              />
            ) : (
              <Text c="dimmed">None: every request that fits is accepted.</Text>
            )}
          </Panel>
        </Grid.Col>
      </Grid>
      <Panel flush title="Planning jobs">
        <JobsTable filter={{ subjectId: id, kind: 'plan' }} />
      </Panel>
    </>
  );
}

function PolicyForm({ network, inventory, methods }: RevenueProps & { methods: readonly Method[] }) {
  const [edited, setEdited] = useState<MethodChoice>();
  const policy = edited ?? (network.policy as MethodChoice);
  if (!useCan()('MANAGE_REVENUE')) {
    const method = methods.find(({ name }) => name === policy.name);
    return <Facts of={{ Chosen: method?.title ?? policy.name, 'What it does': method?.summary }} />;
  }
  async function choose() {
    await mutate(SET_POLICY, { input: { networkId: network.id, policy } });
    setEdited(undefined);
  }
  return (
    <ActionForm submit="Use this policy" run={choose} done="The policy is chosen." disabled={!edited}>
      <MethodPicker
        label="Sell under"
        methods={methods}
        recommended={recommendedFor(inventory)}
        value={policy}
        onChange={setEdited}
      />
    </ActionForm>
  );
}
