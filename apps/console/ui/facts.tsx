import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';

/** Labelled values. Those that are empty are left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }) {
  return (
    <Stack component="dl" gap="xs" m={0}>
      {Object.entries(of).map(
        ([label, value]) =>
          !!value && (
            <div key={label}>
              <Text component="dt" c="dimmed" size="xs">
                {label}
              </Text>
              <Text component="dd">{value}</Text>
            </div>
          ),
      )}
    </Stack>
  );
}
