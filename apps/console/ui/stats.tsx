import { Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { percent } from './format';
import { Detail } from './page';
import classes from './ui.module.css';

export function Stats({ children }: { children: ReactNode }) {
  return <div className={classes.stats}>{children}</div>;
}

export function Stat({ label, value, children }: { label: string; value: ReactNode; children?: ReactNode }) {
  return (
    <Box className={classes.panel} px="md" py="sm" role="group" aria-label={label}>
      <Detail>{label}</Detail>
      <Text component="div" fz={20} fw={650} lh={1.35}>
        {value}
      </Text>
      {children && <Detail>{children}</Detail>}
    </Box>
  );
}

/** A share from 0 to 1, as a bar and a figure. */
export function Meter({ share }: { share: number }) {
  return (
    <Group gap="xs" wrap="nowrap">
      <Box flex={1} miw={56} maw={140} h={6} bdrs={3} bg="var(--berth-line)">
        <Box w={`${Math.min(1, share) * 100}%`} h={6} bdrs={3} bg="brand.6" />
      </Box>
      <Box w={38} ta="end" style={{ whiteSpace: 'nowrap' }}>
        {percent(share)}
      </Box>
    </Group>
  );
}
