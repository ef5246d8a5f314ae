import { keepPreviousData, skipToken, useInfiniteQuery, useMutation, useQuery } from '@tanstack/react-query';
import { useRef } from 'react';
import { v4 as uuid } from 'uuid';
import { noticeSignOut } from './cache';
import { hasCode, type Operation, request } from './client';

interface ReadOptions {
  /** False for what must not be asked again unprompted: an unmet search, for one, counts as demand. */
  readonly live?: boolean;
  /** Shows the last answer until the one for new variables comes. */
  readonly keep?: boolean;
  /** Asks again after this many milliseconds, for what is too heavy to follow every change. */
  readonly every?: number;
}

/** A query that follows changes. It waits while `variables` is undefined. */
export function useApi<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables> | undefined,
  { live = true, keep = false, every }: ReadOptions = {},
) {
  return useQuery({
    queryKey: [operation.toString(), variables],
    queryFn: variables === undefined ? skipToken : () => request(operation, variables),
    placeholderData: keep ? keepPreviousData : undefined,
    meta: { live },
    refetchInterval: every,
    refetchOnWindowFocus: live,
    gcTime: live ? undefined : 0,
  });
}

export interface Page<Row> {
  readonly nodes: readonly Row[];
  readonly nextCursor: string | null;
}

/** A paged list, whose operation takes `$after` and names its list `page`. */
export function usePages<Row, Variables extends { after?: string | null }>(
  operation: Operation<{ page: Page<Row> }, Variables>,
  variables: NoInfer<Variables>,
) {
  return useInfiniteQuery({
    queryKey: ['pages', operation.toString(), variables],
    queryFn: async ({ pageParam: after }) => (await request(operation, { ...variables, after })).page,
    initialPageParam: null as string | null,
    getNextPageParam: ({ nextCursor }) => nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
    placeholderData: keepPreviousData,
    meta: { live: true },
  });
}

/** Something that the user does. If no answer comes, the next try has the same key, so it cannot happen twice. */
export function useAction<Input = void, Result = unknown>(
  run: (input: Input, idempotencyKey: string) => Promise<Result>,
) {
  const key = useRef<string>(undefined);
  return useMutation({
    mutationFn: (input: Input) => run(input, (key.current ??= uuid())),
    onSettled(_, error) {
      if (!hasCode(error, 'UNAVAILABLE')) key.current = undefined;
      noticeSignOut(error);
    },
  });
}
