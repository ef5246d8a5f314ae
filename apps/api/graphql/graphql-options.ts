import { readdirSync, readFileSync } from 'node:fs';
import { MercuriusDriver, type MercuriusDriverConfig } from '@nestjs/mercurius';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Principal } from '#libs/access/roles';
import { packagePath } from '#libs/common/package-root';
import type { Runtime } from '../../runtime/runtime.js';
import { bearerCredential, requestCredential, socketSession } from '../http/credentials.js';
import { resolveAbstractTypes } from './abstract-types.js';
import { CompiledOperations } from './compiled-operations.js';
import type { ApiContext } from './context.js';
import { errorFormatter, unauthenticated } from './errors.js';
import { LIMITS, Limits } from './limits.js';
import { enforcePermissions } from './permissions.js';
import { valueResolvers } from './scalars.js';

/** The schema is written by feature, in the files of apps/api/schema. */
export function readSchemaSource(): string {
  const folder = packagePath('apps/api/schema');
  return readdirSync(folder)
    .sort()
    .map((file) => readFileSync(`${folder}/${file}`, 'utf8'))
    .join('\n');
}

export function graphqlOptions({
  services: { authenticator, store },
  settings,
  logger,
}: Runtime): MercuriusDriverConfig {
  const limits = new Limits(settings, store.clock);
  const principals = new WeakMap<FastifyRequest, Principal>();
  const compiled = new CompiledOperations();
  const formatErrors = errorFormatter(logger);
  return {
    driver: MercuriusDriver,
    typeDefs: readSchemaSource(),
    resolvers: valueResolvers,
    graphiql: false,
    graphql: { parseOptions: { maxTokens: LIMITS.tokens } },
    hooks: limits.hooks((schema, document) => compiled.noteUse(schema, document)),
    errorFormatter: formatErrors,
    transformSchema(schema) {
      resolveAbstractTypes(schema);
      enforcePermissions(schema);
      return schema;
    },
    additionalRouteOptions: {
      bodyLimit: LIMITS.bodyBytes,
      // Before the body is read, so that a stranger costs nothing. A socket is checked when it says who it is.
      async preParsing(request: FastifyRequest, reply: FastifyReply) {
        if (request.method === 'GET' && (request as { ws?: boolean }).ws) return;
        const credential = requestCredential(request);
        const principal = credential && (await authenticator.identify(credential));
        if (!principal) throw unauthenticated();
        limits.charge(principal, 1, reply);
        principals.set(request, principal);
      },
      async preValidation(request: FastifyRequest, reply: FastifyReply) {
        const result = await compiled.run(request.body, { principal: principals.get(request) as Principal });
        if (!result) return undefined;
        const { statusCode, response } = result.errors ? formatErrors(result) : { statusCode: 200, response: result };
        return reply.code(statusCode).type('application/json; charset=utf-8').send(JSON.stringify(response));
      },
    },
    context: (request: FastifyRequest) => ({ principal: principals.get(request) }),
    subscription: {
      keepAlive: 30_000,
      // Browsers cannot set headers on a socket, so a key may also come in the connection's first message.
      context: (_socket, request) => ({ upgrade: request }),
      async onConnect(this: { context: { upgrade: FastifyRequest } }, { payload }): Promise<ApiContext | false> {
        const { upgrade } = this.context;
        const given = { ...payload?.headers, ...payload } as Record<string, unknown>;
        const credential =
          bearerCredential(given.authorization ?? given.Authorization ?? upgrade.headers.authorization) ??
          socketSession(upgrade);
        const principal = credential && (await authenticator.identify(credential));
        return principal ? { principal, reidentify: () => authenticator.identify(credential) } : false;
      },
    },
  };
}
