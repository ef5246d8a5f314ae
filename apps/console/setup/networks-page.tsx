import { TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { mutate } from '../api/cache';
import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import { InventoryLink } from '../inventories/inventory-link';
import { InventoriesSelect } from '../inventories/inventory-select';
import { MethodTitle } from '../revenue/methods';
import { ConfirmButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { PagedTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { Page, Panel, TextLink } from '../ui/page';
import { Status } from '../ui/status';

const NETWORKS = graphql(`
  query Networks($after: String) {
    page: networks(first: 20, after: $after) {
      nextCursor
      nodes {
        id
        name
        status
        policy {
          name
        }
        inventories {
          ...InventoryName
        }
      }
    }
  }
`);

const CREATE = graphql(`
  mutation CreateNetwork($input: CreateNetworkInput!) {
    createNetwork(input: $input) {
      id
    }
  }
`);

const DISSOLVE = graphql(`
  mutation DissolveNetwork($networkId: ID!) {
    dissolveNetwork(networkId: $networkId)
  }
`);

export default function NetworksPage() {
  const add = (
    <DialogButton label="Create a network" permission="MANAGE_REVENUE">
      <NetworkForm />
    </DialogButton>
  );
  return (
    <Page title="Networks" about="Departures that connect or compete, planned together under one policy." actions={add}>
      <Panel flush>
        <PagedTable
          label="Networks"
          query={usePages(NETWORKS, {})}
          empty={
            <Empty title="No networks">
              Everything is planned on its own. Join trains when passengers change between them, or choose between them.
            </Empty>
          }
          columns={[
            { title: 'Name', cell: ({ id, name }) => <TextLink to={`/revenue/${id}`}>{name}</TextLink> },
            {
              title: 'Members',
              cell: ({ inventories }) =>
                inventories.map((inventory) => (
                  <div key={inventory.id}>
                    <InventoryLink inventory={inventory} />
                  </div>
                )),
            },
            { title: 'Policy', cell: ({ policy }) => <MethodTitle name={policy.name} /> },
            { title: 'Controls', fit: true, cell: ({ status }) => <Status of={status} /> },
            {
              cell: ({ id }) => (
                <ConfirmButton
                  {...IN_ROW}
                  label="Dissolve"
                  permission="MANAGE_REVENUE"
                  run={() => mutate(DISSOLVE, { networkId: id })}
                  done="The network is dissolved."
                >
                  Each member goes back to the policy and forecast that it had on its own. Bookings are not affected.
                </ConfirmButton>
              ),
            },
          ]}
        />
      </Panel>
    </Page>
  );
}

function NetworkForm() {
  const form = useForm({ initialValues: { name: '', inventoryIds: [] as string[] } });
  return (
    <ActionForm
      form={form}
      submit="Create"
      run={(values, idempotencyKey) => mutate(CREATE, { input: { ...values, idempotencyKey } })}
      done="The network is created."
    >
      <TextInput label="Name" required data-autofocus {...form.getInputProps('name')} />
      <InventoriesSelect
        label="Members"
        description="The network starts first come, first served, with no forecast."
        {...form.getInputProps('inventoryIds')}
      />
    </ActionForm>
  );
}
