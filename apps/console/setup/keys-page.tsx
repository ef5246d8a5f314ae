import { TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useState } from 'react';
import { mutate } from '../api/cache';
import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import type { Role } from '../generated/graphql';
import { ConfirmButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { PagedTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { dateTime, inWords } from '../ui/format';
import { Page, Panel } from '../ui/page';
import { Secret } from '../ui/secret';
import { Tag } from '../ui/status';
import { RoleSelect } from './users-page';

const KEYS = graphql(`
  query ApiKeys($after: String) {
    page: apiKeys(after: $after) {
      nextCursor
      nodes {
        id
        name
        role
        channel
        createdAt
        revokedAt
      }
    }
  }
`);

const CREATE = graphql(`
  mutation CreateApiKey($input: CreateApiKeyInput!) {
    createApiKey(input: $input) {
      secret
    }
  }
`);

const REVOKE = graphql(`
  mutation RevokeApiKey($id: ID!) {
    revokeApiKey(apiKeyId: $id) {
      id
    }
  }
`);

export default function KeysPage() {
  const add = (
    <DialogButton label="Create a key" width="md">
      <KeyForm />
    </DialogButton>
  );
  return (
    <Page title="API keys" about="For web shops, agencies and other systems that call Berth." actions={add}>
      <Panel flush>
        <PagedTable
          label="Keys"
          query={usePages(KEYS, {})}
          empty={
            <Empty title="No keys">
              Give each sales channel a key of its own, so that it sees only its own bookings.
            </Empty>
          }
          columns={[
            { title: 'Name', cell: ({ name }) => name },
            { title: 'Role', cell: ({ role }) => inWords(role) },
            { title: 'Channel', cell: ({ channel }) => channel },
            { title: 'Created', cell: ({ createdAt }) => dateTime(createdAt) },
            {
              cell: ({ id, name, revokedAt }) =>
                revokedAt ? (
                  <Tag>Revoked {dateTime(revokedAt)}</Tag>
                ) : (
                  <ConfirmButton
                    {...IN_ROW}
                    label="Revoke"
                    run={() => mutate(REVOKE, { id })}
                    done="The key is revoked."
                  >
                    Whatever uses the key {name} is locked out at once. Its bookings stay.
                  </ConfirmButton>
                ),
            },
          ]}
        />
      </Panel>
    </Page>
  );
}

function KeyForm() {
  const form = useForm({ initialValues: { name: '', role: 'CHANNEL' as Role, channel: '' } });
  const [secret, setSecret] = useState<string>();
  const selling = form.values.role === 'CHANNEL';
  async function create({ channel, ...values }: typeof form.values) {
    setSecret(
      (await mutate(CREATE, { input: { ...values, channel: (selling && channel) || null } })).createApiKey.secret,
    );
  }
  if (secret) return <Secret value={secret} />;
  return (
    <ActionForm form={form} submit="Create" run={create} stay>
      <TextInput label="Name" required data-autofocus {...form.getInputProps('name')} />
      <RoleSelect forKey {...form.getInputProps('role')} />
      {selling && (
        <TextInput
          label="Channel"
          description="By default, the key's name. To replace a key, give the new one the same channel."
          {...form.getInputProps('channel')}
        />
      )}
    </ActionForm>
  );
}
