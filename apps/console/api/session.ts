import { useQuery } from '@tanstack/react-query';
import { createContext, use } from 'react';
import { graphql } from '../generated';
import type { Permission, ViewerQuery } from '../generated/graphql';
import { SESSION } from './cache';
import { call, request } from './client';

const VIEWER = graphql(`
  query Viewer {
    viewer {
      name
      role
      permissions
    }
  }
`);

export type Viewer = ViewerQuery['viewer'];

export const ViewerContext = createContext<Viewer | null>(null);

/** Who is signed in, or null. */
export function useSession() {
  return useQuery({
    queryKey: SESSION,
    async queryFn() {
      const { signedIn } = (await (await call('/session', 'GET')).json()) as { signedIn: boolean };
      return signedIn ? (await request(VIEWER, {})).viewer : null;
    },
  });
}

/** Only decides what to show. The API checks every operation itself. */
export function useCan(): (permission?: Permission) => boolean {
  const viewer = use(ViewerContext);
  return (permission) => !permission || !!viewer?.permissions.includes(permission);
}

/** The page loads afresh after a sign-in or sign-out, so that nothing of one user's is left for the next. */
export async function signIn(credentials: { username: string; password: string }): Promise<void> {
  await call('/session', 'POST', credentials);
  location.reload();
}

export async function signOut(): Promise<void> {
  await call('/session', 'DELETE');
  location.assign('/');
}
