import { Stack, Text } from '@mantine/core';
import { Inbox } from 'lucide-react';
import type { ReactNode } from 'react';

/** Says that there is nothing here, and what would change that. */
export function Empty({ title, action, children }: { title: string; action?: ReactNode; children?: ReactNode }) {
  return (
    <Stack align="center" gap={6} px="md" py={36} ta="center">
      <Inbox size={26} strokeWidth={1.5} color="var(--mantine-color-gray-6)" />
      <Text fw={600}>{title}</Text>
      {children && (
        <Text c="dimmed" maw={460} mb={action ? 6 : 0}>
          {children}
        </Text>
      )}
      {action}
    </Stack>
  );
}
