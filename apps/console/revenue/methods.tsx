import { useQuery } from '@tanstack/react-query';
import { request } from '../api/client';
import { graphql } from '../generated';
import type { MethodsQuery } from '../generated/graphql';

const METHODS = graphql(`
  query Methods {
    methods {
      name
      title
      summary
      source
      purpose
      appliesTo
      live
      simulates
      solves
      options {
        name
        description
        type
        default
        choices
        minimum
        maximum
      }
    }
  }
`);

export type Method = MethodsQuery['methods'][number];

/** The registry. It changes only with an upgrade, so it is read once. */
export function useMethods() {
  return useQuery({
    queryKey: ['methods'],
    queryFn: async () => (await request(METHODS, {})).methods,
    staleTime: Infinity,
  });
}

export function useMethodTitle(): (name: string) => string {
  const { data } = useMethods();
  return (name) => data?.find((method) => method.name === name)?.title ?? name;
}

export function MethodTitle({ name }: { name: string }) {
  return useMethodTitle()(name);
}
