import 'reflect-metadata';
import cookie from '@fastify/cookie';
import { type ArgumentsHost, Catch, Module, type Type } from '@nestjs/common';
import { BaseExceptionFilter, NestFactory } from '@nestjs/core';
import { GraphQLModule } from '@nestjs/graphql';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { InputError } from '#libs/common/input-error';
import type { Runtime } from '../runtime/runtime.js';
import { graphqlOptions } from './graphql/graphql-options.js';
import { LiveUpdates } from './graphql/live-updates.js';
import { serveConsole } from './http/console.js';
import { HealthController } from './http/health.controller.js';
import { serveMetrics } from './http/metrics.js';
import { SessionController } from './http/session.controller.js';
import { uploadRoute } from './http/upload-route.js';
import { resolvers } from './resolvers/index.js';

@Module({})
class ApiModule {}

/** Leaves GraphQL's errors to its own formatter, which knows a caller's mistake from a fault. */
@Catch()
class HttpOnlyFilter extends BaseExceptionFilter {
  override catch(error: unknown, host: ArgumentsHost): void {
    if (host.getType() !== 'http') throw error;
    super.catch(error, host);
  }
}

/** Serves the API until the runtime closes, and returns its address. */
export async function startApi(runtime: Runtime): Promise<string> {
  const { settings, services, logger } = runtime;
  const liveUpdates = new LiveUpdates(services.database, services.signals, logger);
  runtime.onClose(() => liveUpdates.close());
  const instances = [...Object.values(services), liveUpdates, runtime];

  const app = await NestFactory.create<NestFastifyApplication>(
    {
      module: ApiModule,
      imports: [GraphQLModule.forRoot(graphqlOptions(runtime))],
      controllers: [HealthController, SessionController],
      providers: [...instances.map((useValue) => ({ provide: useValue.constructor as Type, useValue })), ...resolvers],
    },
    new FastifyAdapter({ trustProxy: settings.BERTH_TRUST_PROXY, forceCloseConnections: 'idle', skipMiddie: true }),
    {
      abortOnError: false,
      logger: { log() {}, warn: (message) => logger.warn(message), error: (err) => logger.error({ err }) },
    },
  );
  runtime.onClose(() => {
    // A connection that was busy when closing began is kept alive after its answer, and would hold the server open.
    const sweep = setInterval(() => app.getHttpServer().closeIdleConnections(), 100);
    return app.close().finally(() => clearInterval(sweep));
  });
  app.useGlobalFilters(new HttpOnlyFilter(app.getHttpAdapter()));
  // Cookies are parsed where they are needed, not on every channel's request.
  await app.register(cookie, { hook: false });
  serveMetrics(app.getHttpAdapter().getInstance(), runtime);
  await app.register(uploadRoute(runtime));
  await app.register(serveConsole);

  await app.listen(settings.PORT, settings.HOST).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall !== 'listen' && error.syscall !== 'getaddrinfo') throw error;
    throw new InputError('PORT', `cannot listen on ${settings.HOST}:${settings.PORT} (${error.code})`);
  });
  return app.getUrl();
}
