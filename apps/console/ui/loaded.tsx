import { Box, Button, Center, Loader } from '@mantine/core';
import type { ReactNode } from 'react';
import { Notice } from './notice';

export interface Loading<Data> {
  readonly data: Data | undefined;
  readonly error: Error | null;
  refetch(): Promise<unknown>;
}

export function Spinner() {
  return (
    <Center p="xl" role="status" aria-label="Loading">
      <Loader size="sm" />
    </Center>
  );
}

/** Shows a query's data once there is any, so a failed refresh does not take a half-filled form away. */
export function Loaded<Data>({ query, children }: { query: Loading<Data>; children: (data: Data) => ReactNode }) {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Spinner />;
  const retry = (
    <Button size="xs" variant="default" onClick={() => void query.refetch()}>
      Try again
    </Button>
  );
  return (
    <Box p="md">
      <Notice tone="bad" action={retry}>
        {query.error.message}
      </Notice>
    </Box>
  );
}
