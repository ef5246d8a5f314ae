import helmet from '@fastify/helmet';
import files from '@fastify/static';
import type { FastifyInstance, FastifyReply } from 'fastify';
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

  const sendPage = (reply: FastifyReply, page: string) =>
    reply.header('cache-control', 'no-cache').sendFile(page, root, { cacheControl: false });

  // GraphiQL carries its fonts inside its style sheet.
  const withFonts = {
    contentSecurityPolicy: { useDefaults: false, directives: { ...directives, fontSrc: ['data:'] } },
  };
  server.get('/explorer', (_request, reply) => reply.redirect('/explorer/'));
  server.get('/explorer/', { helmet: withFonts }, (_request, reply) => sendPage(reply, 'explorer/index.html'));

  // The console does its own routing, so any address that a browser opens loads it.
  server.get('/*', (request, reply) => {
    if (request.url !== '/' && !request.headers.accept?.includes('text/html')) return reply.callNotFound();
    return sendPage(reply, 'index.html');
  });
}
