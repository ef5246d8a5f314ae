import { Checkbox, Select, type SelectProps, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { mutate } from '../api/cache';
import { usePages } from '../api/hooks';
import { graphql } from '../generated';
import type { Role, UsersQuery } from '../generated/graphql';
import { ActionForm } from '../ui/action-form';
import { PagedTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { choicesOf } from '../ui/fields';
import { inWords } from '../ui/format';
import { Page, Panel } from '../ui/page';
import { Tag } from '../ui/status';

const USERS = graphql(`
  query Users($after: String) {
    page: users(after: $after) {
      nextCursor
      nodes {
        id
        username
        role
        disabled
      }
    }
  }
`);

const CREATE = graphql(`
  mutation CreateUser($input: CreateUserInput!) {
    createUser(input: $input) {
      id
    }
  }
`);

const UPDATE = graphql(`
  mutation UpdateUser($input: UpdateUserInput!) {
    updateUser(input: $input) {
      id
    }
  }
`);

const ROLES: Record<Role, string> = {
  CHANNEL: 'Sells, and sees only its own bookings.',
  AGENT: 'Sells, changes bookings and runs the day.',
  REVENUE_MANAGER: 'Sets up inventories, fares, forecasts and policies.',
  READ_ONLY: 'Sees everything but access, and changes nothing.',
  ADMINISTRATOR: 'Does everything, and manages users, keys and webhooks.',
};

export function RoleSelect({ forKey, ...select }: SelectProps & { forKey?: boolean }) {
  const roles = Object.keys(ROLES).filter((role) => forKey ?? role !== 'CHANNEL');
  return <Select label="Role" data={choicesOf(roles)} description={ROLES[select.value as Role]} {...select} />;
}

export default function UsersPage() {
  const add = (
    <DialogButton label="Add a user" width="md">
      <UserForm />
    </DialogButton>
  );
  return (
    <Page title="Users" about="The staff who may sign in to this console." actions={add}>
      <Panel flush>
        <PagedTable
          label="Users"
          query={usePages(USERS, {})}
          columns={[
            { title: 'Username', cell: ({ username }) => username },
            { title: 'Role', cell: ({ role }) => inWords(role) },
            {
              title: 'Status',
              cell: ({ disabled }) => (
                <Tag tone={disabled ? 'neutral' : 'good'}>{disabled ? 'Disabled' : 'Active'}</Tag>
              ),
            },
            {
              cell: (user) => (
                <DialogButton {...IN_ROW} label="Edit" title={`Edit ${user.username}`} width="md">
                  <UserForm user={user} />
                </DialogButton>
              ),
            },
          ]}
        />
      </Panel>
    </Page>
  );
}

function UserForm({ user }: { user?: UsersQuery['page']['nodes'][number] }) {
  const form = useForm({
    initialValues: { username: '', role: 'AGENT' as Role, password: '', disabled: false, ...user },
  });
  const save = ({ username, role, password, disabled }: typeof form.values) =>
    user
      ? mutate(UPDATE, { input: { userId: user.id, role, disabled, password: password || null } })
      : mutate(CREATE, { input: { username, role, password } });
  return (
    <ActionForm form={form} submit="Save" run={save} done="The user is saved.">
      {!user && (
        <TextInput label="Username" required data-autofocus autoComplete="off" {...form.getInputProps('username')} />
      )}
      <RoleSelect {...form.getInputProps('role')} />
      <TextInput
        type="password"
        label={user ? 'New password' : 'Password'}
        description={`At least 12 characters.${user ? ' A new one signs the user out everywhere.' : ''}`}
        autoComplete="new-password"
        required={!user}
        {...form.getInputProps('password')}
      />
      {user && <Checkbox label="Disabled" {...form.getInputProps('disabled', { type: 'checkbox' })} />}
    </ActionForm>
  );
}
