import { lookup } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import type { TargetPolicy } from './target-policy.js';

export const TIMEOUT_MS = 15_000;

/** The receiver's status, or why there was none. Its body is never read, so it cannot be relayed to anyone. */
export type Reply = { readonly status: number } | { readonly error: string };

/** One POST. Redirects are not followed. */
export function post(
  url: URL,
  headers: Record<string, string>,
  body: string,
  policy: TargetPolicy,
  signal: AbortSignal,
): Promise<Reply> {
  const objection = policy.objectionToUrl(url);
  if (objection) return Promise.resolve({ error: `${url.hostname} ${objection}` });
  return new Promise((resolve) => {
    const request = (url.protocol === 'https:' ? https : http).request(url, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json', 'user-agent': 'Berth' },
      // A shared agent could hand over a socket that something else had opened without the check.
      agent: false,
      lookup: checkedLookup(policy, url.protocol),
      signal,
    });
    const timer = setTimeout(() => request.destroy(new Error(`no answer in ${TIMEOUT_MS / 1000} s`)), TIMEOUT_MS);
    request.on('response', (response) => {
      resolve({ status: response.statusCode ?? 0 });
      response.destroy();
    });
    request.on('error', (error: NodeJS.ErrnoException) => resolve({ error: error.code ?? error.message }));
    request.on('close', () => {
      clearTimeout(timer);
      resolve({ error: 'the connection closed without an answer' });
    });
    request.end(body);
  });
}

/** The socket connects to the very addresses that were checked, so a name cannot change its answer in between. */
function checkedLookup(policy: TargetPolicy, protocol: string): LookupFunction {
  return (hostname, options, done) => {
    lookup(hostname, { ...options, all: true }, (error, found) => {
      if (error) return done(error, '');
      const permitted = found.filter(({ address }) => !policy.objection(address, protocol));
      if (!permitted.length) return done(new Error(`${hostname} ${policy.objection(found[0].address, protocol)}`), '');
      if (options.all) done(null, permitted);
      else done(null, permitted[0].address, permitted[0].family);
    });
  };
}
