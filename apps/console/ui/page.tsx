import { Anchor, Box, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Empty } from './empty';
import classes from './ui.module.css';

interface Headed {
  readonly title: string;
  readonly about?: ReactNode;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Page({ title, about, tags, actions, children }: Headed & { tags?: ReactNode }) {
  return (
    <Stack>
      <title>{`${title} · Berth`}</title>
      <Group justify="space-between" align="flex-start">
        <Box flex="1 1 300px" miw={0}>
          <Group gap="sm">
            <Title miw={0}>{title}</Title>
            {tags}
          </Group>
          {about && <Text c="dimmed">{about}</Text>}
        </Box>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Stack>
  );
}

/** A white card. With `flush`, a table or grid runs to its edges. */
export function Panel({ title, about, actions, flush, children }: Partial<Headed> & { flush?: boolean }) {
  return (
    <section className={classes.panel} aria-label={title}>
      {(title ?? actions) && (
        <Group justify="space-between" px="md" pt="sm" pb={flush ? 'xs' : 0} gap="xs">
          {title && (
            <Box flex="1 1 200px" miw={0}>
              <Title order={2}>{title}</Title>
              {about && (
                <Text c="dimmed" size="xs">
                  {about}
                </Text>
              )}
            </Box>
          )}
          {actions && <Group gap="xs">{actions}</Group>}
        </Group>
      )}
      <Box p={flush ? 0 : 'md'}>{children}</Box>
    </section>
  );
}

export function MissingPage({
  title,
  children = 'Check the address, or pick a page from the menu.',
}: {
  title: string;
  children?: ReactNode;
}) {
  return (
    <Page title="Not available">
      <Panel>
        <Empty title={title}>{children}</Empty>
      </Panel>
    </Page>
  );
}

export function TextLink({ to, children }: { to: string; children: ReactNode }) {
  return (
    <Anchor component={Link} to={to} fw={550}>
      {children}
    </Anchor>
  );
}

/** A second, quieter line, as in a table cell. */
export function Detail({ children }: { children: ReactNode }) {
  return (
    <Text component="div" c="dimmed" size="xs">
      {children}
    </Text>
  );
}
