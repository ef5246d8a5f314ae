import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const RELEASES = join(import.meta.dirname, 'releases');

/** What `npm run freeze` kept of each release. */
export function readReleases() {
  return readdirSync(RELEASES).map((version) => {
    const read = (file: string) => readFileSync(join(RELEASES, version, file), 'utf8');
    return {
      version,
      schema: read('schema.graphql'),
      interfaces: read('interfaces.txt').trimEnd().split('\n'),
      archive: read('archive.jsonl'),
      record: JSON.parse(read('answers.json')),
    };
  });
}
