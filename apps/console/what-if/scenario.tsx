import { Anchor, Button, CloseButton, Group, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useDisclosure } from '@mantine/hooks';
import { Plus } from 'lucide-react';
import { useNavigate } from 'react-router';
import { request } from '../api/client';
import { useCan } from '../api/session';
import { graphql } from '../generated';
import { kindOf } from '../inventories/inventory';
import { type MethodChoice, MethodPicker } from '../revenue/method-picker';
import { type Method, useMethods } from '../revenue/methods';
import type { RevenueProps } from '../revenue/network';
import { recommendedFor } from '../revenue/policy';
import { ActionForm } from '../ui/action-form';
import { Loaded } from '../ui/loaded';
import { Panel } from '../ui/page';
import { ChangeFields, changesInput, NO_CHANGES } from './change-fields';
import { ScenariosTable } from './scenarios-table';
import { Shadow } from './shadow';

const START = graphql(`
  mutation StartWhatIf($input: StartWhatIfInput!) {
    startWhatIf(input: $input) {
      id
    }
  }
`);

export function WhatIf({ network, inventory }: RevenueProps) {
  const can = useCan();
  return (
    <Loaded query={useMethods()}>
      {(all) => {
        const methods = all.filter(
          ({ simulates, appliesTo }) => simulates && appliesTo.includes(kindOf(inventory).kind),
        );
        return (
          <>
            {can('MANAGE_REVENUE') && <ScenarioForm network={network} inventory={inventory} methods={methods} />}
            <Shadow network={network} inventory={inventory} methods={methods} />
            <Panel flush title="Earlier scenarios">
              <ScenariosTable networkId={network.id} />
            </Panel>
          </>
        );
      }}
    </Loaded>
  );
}

function ScenarioForm({ network, inventory, methods }: RevenueProps & { methods: readonly Method[] }) {
  const navigate = useNavigate();
  const recommended = recommendedFor(inventory);
  const first: MethodChoice = { name: recommended, options: {} };
  const form = useForm({ initialValues: { name: '', policies: [first] } });
  const changes = useForm({ initialValues: NO_CHANGES });
  const [changing, { toggle }] = useDisclosure();
  const { policies } = form.values;

  async function start({ name, policies }: typeof form.values) {
    const input = { name: name || null, policies, ...changesInput(changing ? changes.values : NO_CHANGES, network.id) };
    await navigate(`/what-if/${(await request(START, { input })).startWhatIf.id}`);
  }
  return (
    <Panel
      title="What if…"
      about="The recorded requests are played again under other policies, beside what really happened. Sales are never touched."
    >
      <ActionForm form={form} submit="Run the scenario" run={start}>
        <SimpleGrid cols={{ base: 1, lg: Math.min(2, policies.length) }}>
          {policies.map((policy, at) => (
            <Group key={at} align="flex-start" gap={4} wrap="nowrap">
              <Stack flex={1} maw={720}>
                <MethodPicker
                  label={`Policy ${at + 1}`}
                  methods={methods}
                  recommended={recommended}
                  value={policy}
                  onChange={(choice) => form.replaceListItem('policies', at, choice)}
                />
              </Stack>
              {policies.length > 1 && (
                <CloseButton
                  mt={28}
                  aria-label={`Remove policy ${at + 1}`}
                  onClick={() => form.removeListItem('policies', at)}
                />
              )}
            </Group>
          ))}
        </SimpleGrid>
        <Group>
          <Button
            size="compact-sm"
            variant="subtle"
            leftSection={<Plus size={14} />}
            onClick={() => form.insertListItem('policies', first)}
          >
            Add a policy
          </Button>
          <Anchor component="button" type="button" aria-expanded={changing} onClick={toggle}>
            {changing ? 'Change nothing else' : 'Change the period, capacity or fares too'}
          </Anchor>
        </Group>
        {changing && <ChangeFields form={changes} inventory={inventory} />}
        <TextInput label="Name of the scenario" maw={360} {...form.getInputProps('name')} />
      </ActionForm>
    </Panel>
  );
}
