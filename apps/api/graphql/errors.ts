import { type ExecutionResult, GraphQLError } from 'graphql';
import type { Logger } from 'pino';
import { InputError } from '#libs/common/input-error';
import { UnavailableError } from '#libs/common/unavailable-error';
import { isOutage } from '#libs/event-store/database';
import { KeyReusedError } from '#libs/event-store/idempotency';

/** A request that is turned away before any resolver runs. */
export class RequestError extends Error {
  constructor(
    readonly code: string,
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

export const unauthenticated = () =>
  new RequestError('UNAUTHENTICATED', 401, 'Sign in, or send a valid key as "Authorization: Bearer KEY".');

/** What the GraphQL library says when it gives up on a document. */
const TOO_INTRICATE = /^(Maximum call stack size exceeded|Validation aborted)/;

interface Described {
  readonly message: string;
  readonly extensions: { readonly code: string; readonly field?: string };
  readonly statusCode?: number;
}

/** Gives every error a code, and bad input its field. What went wrong inside is logged, and not told to the caller. */
export function errorFormatter(logger: Logger) {
  return ({ data, errors = [] }: ExecutionResult) => {
    const described = errors.flatMap(unwrap).map((error) => ({ error, ...describe(error, logger) }));
    const formatted = described.map(({ error: { locations, path }, message, extensions }) => ({
      message,
      locations,
      path,
      extensions,
    }));
    return {
      statusCode: (!data && described[0]?.statusCode) || 200,
      response: { data: data ?? null, errors: formatted },
    };
  };
}

/** Mercurius reports all the faults of an invalid document inside one error. */
function unwrap(error: GraphQLError): GraphQLError[] {
  const inner = (error.originalError as { errors?: Error[] } | undefined)?.errors;
  if (!Array.isArray(inner) || isOutage(error.originalError)) return [error];
  return inner.map(
    ({ message, nodes }: Partial<GraphQLError>) => new GraphQLError(message ?? error.message, { nodes }),
  );
}

function describe(error: GraphQLError, logger: Logger): Described {
  const { message, path } = error;
  const cause = error.originalError;
  if (cause instanceof InputError) {
    const code = cause instanceof KeyReusedError ? 'IDEMPOTENCY_KEY_REUSED' : 'BAD_USER_INPUT';
    return { message, extensions: { code, field: cause.field } };
  }
  if (cause instanceof RequestError)
    return { message, extensions: { code: cause.code }, statusCode: path ? 200 : cause.statusCode };
  if (cause instanceof UnavailableError || isOutage(cause)) {
    const reason = cause instanceof UnavailableError ? message : 'The database is out of reach';
    return {
      message: `${reason}. Try again, with the same idempotency key.`,
      extensions: { code: 'UNAVAILABLE' },
      statusCode: 503,
    };
  }
  const statusCode = (cause as { statusCode?: number } | undefined)?.statusCode ?? 400;
  const isCallers = !path && (!cause || cause instanceof GraphQLError || ('statusCode' in cause && statusCode < 500));
  if (isCallers && TOO_INTRICATE.test(message)) {
    const reason = 'The query is nested too deeply, or repeats its fields too often.';
    return { message: reason, extensions: { code: 'QUERY_TOO_LARGE' }, statusCode };
  }
  if (isCallers) return { message, extensions: { code: 'BAD_REQUEST' }, statusCode };
  logger.error({ err: cause ?? error, path }, 'A request failed');
  return {
    message: 'Something went wrong inside Berth, and it has been logged.',
    extensions: { code: 'INTERNAL' },
    statusCode: 500,
  };
}
