import type { FastifyRequest } from 'fastify';
import type { Credential } from '#libs/access/authenticator';

export const SESSION_COOKIE = 'berth_session';

/** Another site can make a browser send the cookie, but cannot make it send this header. */
export const CSRF_HEADER = 'x-berth-console';

export function bearerCredential(header: unknown): Credential | undefined {
  const token = typeof header === 'string' ? /^Bearer +(\S+)$/i.exec(header)?.[1] : undefined;
  return token ? { kind: 'key', token } : undefined;
}

export function requestCredential(request: FastifyRequest): Credential | undefined {
  const { authorization } = request.headers;
  if (authorization !== undefined) return bearerCredential(authorization);
  return request.headers[CSRF_HEADER] ? sessionOf(request) : undefined;
}

/** A socket can carry no header of ours, so its session counts only if our own page opened it. */
export function socketSession(request: FastifyRequest): Credential | undefined {
  const { origin = '' } = request.headers;
  return URL.canParse(origin) && new URL(origin).host === request.host ? sessionOf(request) : undefined;
}

export function sessionOf(request: FastifyRequest): Credential | undefined {
  const token = request.server.parseCookie(request.headers.cookie ?? '')[SESSION_COOKIE];
  return token ? { kind: 'session', token } : undefined;
}
