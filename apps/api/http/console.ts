import helmet from '@fastify/helmet';
import files from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { packagePath } from '#libs/common/package-root';

const directives = {
  defaultSrc: ["'self'"],
  // The component library writes style elements as it runs. Scripts get no such freedom.
  styleSrc: ["'self'", "'unsafe-inline'"],
  imgSrc: ["'self'", 'data:'],
  objectSrc: ["'none'"],
  baseUri: ["'none'"],
  formAction: ["'self'"],
  frameAncestors: ["'none'"],
};

/** Serves the built console. As a plugin of its own, it spends nothing on the API's requests. */
export async function serveConsole(server: FastifyInstance): Promise<void> {
  const root = packagePath('dist/console');
  // Whether there is TLS, and for which hosts, is for the proxy in front to say.
  await server.register(helmet, { contentSecurityPolicy: { useDefaults: false, directives }, hsts: false });
  // Each name holds a hash of its content.
  await server.register(files, {
    root: `${root}/assets`,
    prefix: '/assets/',
    immutable: true,
    maxAge: '1y',
    suppressWarning: true,
  });

  // The console does its own routing, so any address that a browser opens loads it.
  server.get('/*', (request, reply) => {
    if (request.url !== '/' && !request.headers.accept?.includes('text/html')) return reply.callNotFound();
    return reply.header('cache-control', 'no-cache').sendFile('index.html', root, { cacheControl: false });
  });
}
