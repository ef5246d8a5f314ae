import { Center, Group, Paper, Stack, Text, TextInput, Title } from '@mantine/core';
import { useForm } from '@mantine/form';
import { signIn } from '../api/session';
import { ActionForm } from '../ui/action-form';
import logo from './logo.svg';

export function SignIn() {
  const form = useForm({ initialValues: { username: '', password: '' } });
  return (
    <Center component="main" mih="100dvh" p="md" bg="var(--berth-night)">
      <title>Sign in · Berth</title>
      <Paper p="xl" w={400} radius="lg">
        <Stack>
          <Group gap="sm">
            <img src={logo} alt="" width={36} />
            <Title>Sign in to Berth</Title>
          </Group>
          <ActionForm form={form} submit="Sign in" run={signIn}>
            <TextInput
              label="Username"
              autoComplete="username"
              autoFocus
              required
              {...form.getInputProps('username')}
            />
            <TextInput
              label="Password"
              type="password"
              autoComplete="current-password"
              required
              {...form.getInputProps('password')}
            />
          </ActionForm>
          <Text c="dimmed" size="xs">
            The first password is printed when Berth starts. An administrator can set a new one for you.
          </Text>
        </Stack>
      </Paper>
    </Center>
  );
}
