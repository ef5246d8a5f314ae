import type { FastifyError, FastifyPluginAsync } from 'fastify';
import { InputError } from '#libs/common/input-error';
import { MOST_UPLOAD_BYTES } from '#libs/importers/imports/uploads';
import { inMebibytes } from '#libs/importers/tables/input-file';
import type { Runtime } from '../../runtime/runtime.js';
import { requirePermission } from './require-permission.js';

/** `POST /uploads?name=feed.zip` takes a file as its body. It is a plugin so as to have a body parser of its own. */
export function uploadRoute({ services: { authenticator, uploads, store }, logger }: Runtime): FastifyPluginAsync {
  const onRequest = requirePermission(authenticator, 'MANAGE_INVENTORY');
  return async (server) => {
    server.removeAllContentTypeParsers();
    server.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
    server.setErrorHandler((error: FastifyError, _request, reply) => {
      const statusCode = error instanceof InputError ? 400 : (error.statusCode ?? 500);
      if (statusCode >= 500) logger.error({ err: error }, 'An upload failed');
      const messages: Record<number, string> = {
        413: `A file may be at most ${inMebibytes(MOST_UPLOAD_BYTES)}. The command line takes larger ones.`,
        500: 'The file could not be stored.',
      };
      return reply.code(statusCode).send({ statusCode, message: messages[statusCode] ?? error.message });
    });
    server.post<{ Querystring: { name?: unknown }; Body?: Buffer }>(
      '/uploads',
      { bodyLimit: MOST_UPLOAD_BYTES, onRequest },
      async ({ query: { name = 'upload' }, body, headers }, reply) => {
        if (!body?.length || headers['content-type']?.startsWith('multipart/')) {
          throw new InputError('body', 'must be the file itself, as `curl --data-binary @FILE` sends it');
        }
        return reply.code(201).send({ id: await uploads.save({ name, bytes: body }, store.clock()) });
      },
    );
  };
}
