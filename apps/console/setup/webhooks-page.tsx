import { Group, MultiSelect, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useState } from 'react';
import { mutate } from '../api/cache';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { WebhooksQuery } from '../generated/graphql';
import { ActionButton, ConfirmButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { DataTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { Empty } from '../ui/empty';
import { counted, dateTime } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { Detail, Page, Panel } from '../ui/page';
import { Secret } from '../ui/secret';
import { Status } from '../ui/status';

const WEBHOOKS = graphql(`
  query Webhooks {
    webhooks {
      id
      url
      channel
      types
      pausedBecause
      failed: deliveries(status: FAILED, first: 20) {
        nodes {
          ...Delivery
        }
      }
      latest: deliveries(first: 5) {
        nodes {
          ...Delivery
        }
      }
    }
  }

  fragment Delivery on WebhookDelivery {
    id
    status
    nextAttemptAt
    change {
      type
      at
      reference
    }
    attempts {
      status
      error
    }
  }
`);

const CREATE = graphql(`
  mutation CreateWebhook($input: CreateWebhookInput!) {
    createWebhook(input: $input) {
      secret
    }
  }
`);

const PAUSE = graphql(`
  mutation SetWebhookPaused($id: ID!, $paused: Boolean!) {
    setWebhookPaused(input: { webhookId: $id, paused: $paused }) {
      id
    }
  }
`);

const REMOVE = graphql(`
  mutation RemoveWebhook($id: ID!) {
    deleteWebhook(webhookId: $id)
  }
`);

const REDELIVER = graphql(`
  mutation Redeliver($deliveryId: ID!) {
    redeliver(deliveryId: $deliveryId) {
      id
    }
  }
`);

const TYPES = [
  ...['held', 'confirmed', 'changed', 'cancelled', 'expired', 'refund_owed'].map((what) => `booking.${what}`),
  'availability.changed',
  'inventory.created',
  'inventory.cancelled',
];

export default function WebhooksPage() {
  const add = (
    <DialogButton label="Add a webhook">
      <WebhookForm />
    </DialogButton>
  );
  return (
    <Page
      title="Webhooks"
      about="Berth tells other systems of changes as they happen, and tries again if they do not answer."
      actions={add}
    >
      <Loaded query={useApi(WEBHOOKS, {}, { every: 10_000 })}>
        {({ webhooks }) =>
          webhooks.length > 0 ? (
            webhooks.map((webhook) => <Webhook key={webhook.id} {...webhook} />)
          ) : (
            <Panel>
              <Empty title="No webhooks">Add one to keep a web shop, a ledger or a channel manager up to date.</Empty>
            </Panel>
          )
        }
      </Loaded>
    </Page>
  );
}

function Webhook({ id, url, channel, types, pausedBecause, failed, latest }: WebhooksQuery['webhooks'][number]) {
  const actions = (
    <>
      <ActionButton
        label={pausedBecause ? 'Resume' : 'Pause'}
        size="xs"
        variant="default"
        run={() => mutate(PAUSE, { id, paused: !pausedBecause })}
      />
      <ConfirmButton
        label="Remove"
        size="xs"
        variant="default"
        run={() => mutate(REMOVE, { id })}
        done="The webhook is removed."
      >
        Nothing more is sent to {url}, and its deliveries are forgotten.
      </ConfirmButton>
    </>
  );
  return (
    <Panel
      flush
      title={url}
      about={`${channel ? `Channel ${channel}` : 'All channels'} · ${types?.join(', ') ?? 'all changes'}`}
      actions={actions}
    >
      {pausedBecause && (
        <Group px="md" pb="xs" grow>
          <Notice tone="warning">Paused: {pausedBecause}</Notice>
        </Group>
      )}
      <DataTable
        label={`Failed and latest deliveries to ${url}`}
        rows={[...failed.nodes, ...latest.nodes.filter(({ status }) => status !== 'FAILED')]}
        empty={<Empty title="Nothing has been sent yet" />}
        columns={[
          { title: 'Change', cell: ({ change }) => [change.type, change.reference].filter(Boolean).join(' · ') },
          { title: 'When', cell: ({ change }) => dateTime(change.at) },
          { title: 'Status', fit: true, cell: ({ status }) => <Status of={status} /> },
          {
            title: 'Last answer',
            cell: ({ attempts, nextAttemptAt }) => (
              <>
                {attempts.at(-1)?.error ?? attempts.at(-1)?.status}
                <Detail>
                  {counted(attempts.length, 'try', 'tries')}
                  {nextAttemptAt && `, the next at ${dateTime(nextAttemptAt)}`}
                </Detail>
              </>
            ),
          },
          {
            cell: ({ id, status }) =>
              status !== 'PENDING' && (
                <ActionButton {...IN_ROW} label="Send again" run={() => mutate(REDELIVER, { deliveryId: id })} />
              ),
          },
        ]}
      />
    </Panel>
  );
}

function WebhookForm() {
  const form = useForm({ initialValues: { url: '', channel: '', types: [] as string[] } });
  const [secret, setSecret] = useState<string>();
  async function create({ url, channel, types }: typeof form.values) {
    const input = { url, channel: channel || null, allChannels: !channel, types: types.length > 0 ? types : null };
    setSecret((await mutate(CREATE, { input })).createWebhook.secret);
  }
  if (secret) return <Secret value={secret} />;
  return (
    <ActionForm form={form} submit="Add" run={create} stay>
      <TextInput
        type="url"
        label="Address"
        placeholder="https://"
        required
        data-autofocus
        {...form.getInputProps('url')}
      />
      <TextInput
        label="Channel"
        description="Whose bookings it is told of. Left empty, it is told of everyone's: do that for your own systems only."
        {...form.getInputProps('channel')}
      />
      <MultiSelect label="Changes" placeholder="All" data={TYPES} {...form.getInputProps('types')} />
    </ActionForm>
  );
}
