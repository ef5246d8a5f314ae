import type { TypedDocumentString } from '../generated/graphql';

export type Operation<Result, Variables> = TypedDocumentString<Result, Variables>;

/** Anything that stopped an operation: a refusal, bad input or a fault. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}

export const hasCode = (error: unknown, code: string) => error instanceof ApiError && error.code === code;

interface Reply<Result> {
  readonly data: Result;
  readonly errors?: readonly { message: string; extensions?: { code?: string; field?: string } }[];
}

/** The session cookie counts only together with our header, which another site cannot send. */
export async function send(path: string, method: string, body?: object): Promise<Response> {
  const type = body instanceof Blob ? 'application/octet-stream' : 'application/json';
  const response = await fetch(path, {
    method,
    headers: { 'x-berth-console': '1', ...(body && { 'content-type': type }) },
    body: body instanceof Blob ? body : JSON.stringify(body),
  }).catch(() => undefined);
  // An answer that is not Berth's own comes from a proxy in front of it.
  if (!response || !(response.ok || response.headers.get('content-type')?.includes('json'))) {
    throw new ApiError('UNAVAILABLE', 'Berth cannot be reached. Check the connection, then try again.');
  }
  return response;
}

/** For the few endpoints that are not GraphQL. */
export async function call(path: string, method: string, body?: object): Promise<Response> {
  const response = await send(path, method, body);
  if (response.ok) return response;
  const { message } = (await response.json()) as { message: string };
  throw new ApiError('BAD_REQUEST', message);
}

export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
): Promise<Result> {
  const response = await send('/graphql', 'POST', { query: operation.toString(), variables });
  const { data, errors: [error] = [] } = (await response.json()) as Reply<Result>;
  if (error) throw new ApiError(error.extensions?.code ?? 'INTERNAL', error.message, error.extensions?.field);
  return data;
}

interface Refused {
  readonly code: string;
  readonly message: string;
}

/** Throws a refusal, so that it is shown like any other reason why something did not happen. */
export function accepted<Result extends object>(result: Result): Exclude<Result, Refused> {
  if ('code' in result && 'message' in result) throw new ApiError(String(result.code), String(result.message));
  return result as Exclude<Result, Refused>;
}
