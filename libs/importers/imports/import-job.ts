import { HOUR } from '#libs/common/clock';
import { parseInput } from '#libs/common/input-error';
import type { Origin } from '#libs/event-store/stream';
import { defineJob, jobFor, type JobRequest } from '#libs/optimisation/queue/job-kind';
import type { Importer } from './importer.js';
import { Uploads } from './uploads.js';

/** Its result is an `ImportReport`. */
export function importJob<Input>(importer: Importer<Input>) {
  return defineJob({
    name: `import-${importer.name}`,
    lane: 'optimisation',
    async run({ origin, input }: { origin: Origin; input: unknown }, { database, store, signal, progress }) {
      const report = await importer.run(parseInput(importer.input, input), {
        now: store.clock(),
        live: { sql: database.pool, store, origin },
        load: (id, field) => new Uploads(database.pool).load(id, field),
        progress(share, note) {
          signal.throwIfAborted();
          progress(share, note);
        },
      });
      const counts = Object.entries(report.counts).map(([name, value]) => ({ name, value }));
      return { __typename: 'ImportReport', ...report, counts };
    },
  });
}

/** Input of the wrong shape is refused at once. Faults in the files fail the job. */
export function requestImport<Input>(
  importer: Importer<Input>,
  { actor, channel }: Origin,
  input: unknown,
): JobRequest {
  parseInput(importer.input, input);
  return jobFor(importJob(importer), { origin: { actor, channel }, input });
}

export const forgetUploadsJob = defineJob({
  name: 'forget-uploads',
  lane: 'housekeeping',
  every: HOUR,
  run: (_: undefined, { database, store }) => new Uploads(database.pool).forgetOld(store.clock()),
});
