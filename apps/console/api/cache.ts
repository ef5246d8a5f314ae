import { QueryCache, QueryClient } from '@tanstack/react-query';
import { hasCode, type Operation, request } from './client';

export const SESSION = ['session'];

export const cache: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  defaultOptions: {
    queries: { networkMode: 'always', retry: (failures, error) => failures < 2 && hasCode(error, 'UNAVAILABLE') },
    mutations: { networkMode: 'always' },
  },
});

export function noticeSignOut(error: unknown): void {
  if (hasCode(error, 'UNAUTHENTICATED')) cache.setQueryData(SESSION, null);
}

/** Reads again whatever is on the screen and follows changes. */
export function refresh(): Promise<void> {
  return cache.invalidateQueries({ predicate: ({ meta }) => meta?.live === true });
}

/** Runs a mutation, and returns once the screen shows its effect. */
export async function mutate<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
): Promise<Result> {
  const result = await request(operation, variables);
  await refresh();
  return result;
}
