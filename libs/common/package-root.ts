import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url)).replace(/dist[/\\]$/, '');

/** A path within the package, whether this runs from the sources or from `dist`. */
export function packagePath(...steps: string[]): string {
  return join(root, ...steps);
}
