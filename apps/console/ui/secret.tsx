import { Button, Code, Group, Stack } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { Notice } from './notice';

export function Secret({ value }: { value: string }) {
  const { copy, copied, error } = useClipboard();
  return (
    <Stack>
      <Notice tone="warning">Copy this secret now. It will not be shown again.</Notice>
      <Group wrap="nowrap">
        <Code flex={1} p="sm" fz="sm" style={{ overflowWrap: 'anywhere', userSelect: 'all' }}>
          {value}
        </Code>
        <Button variant="default" onClick={() => copy(value)}>
          {copied ? 'Copied' : error ? 'Copy it by hand' : 'Copy'}
        </Button>
      </Group>
    </Stack>
  );
}
