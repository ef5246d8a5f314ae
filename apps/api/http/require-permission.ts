import type { FastifyRequest } from 'fastify';
import type { Authenticator } from '#libs/access/authenticator';
import { type Permission, PERMISSIONS, type Principal } from '#libs/access/roles';
import { RequestError, unauthenticated } from '../graphql/errors.js';
import { requestCredential } from './credentials.js';

export function checkPermission(principal: Principal | undefined, permission: Permission, what: string): void {
  if (!principal) throw unauthenticated();
  if (PERMISSIONS[principal.role].includes(permission)) return;
  throw new RequestError(
    'FORBIDDEN',
    403,
    `${what} needs the ${permission} permission, which ${principal.role} lacks.`,
  );
}

/** An `onRequest` hook. It runs before the body is read, so that a stranger cannot make the server hold a large one. */
export function requirePermission(authenticator: Authenticator, permission: Permission) {
  return async (request: FastifyRequest): Promise<void> => {
    const credential = requestCredential(request);
    checkPermission(
      credential && (await authenticator.identify(credential)),
      permission,
      request.routeOptions.url ?? 'This',
    );
  };
}
