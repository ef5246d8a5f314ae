import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '#libs/common/package-root';

/** What the pattern's first group matches in the source of a folder, tests apart. Types leave nothing else to ask. */
export function namesInSource(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.spec.ts'))
    .flatMap((file) => [...readFileSync(packagePath(`${folder}/${file}`), 'utf8').matchAll(pattern)])
    .map(([, name]) => name);
  return [...new Set(names)].sort();
}

export function eventTypes(): string[] {
  const shelved = namesInSource('libs', /extends Shelf<[^]*?super\([^)]*'(\w+)'\)/g);
  const named = namesInSource('libs', /\btype: '([A-Z][a-z]\w+)'/g);
  return [...named, ...shelved.flatMap((noun) => [`${noun}Saved`, `${noun}Deleted`])].sort();
}

/** `open` apart, which is never stored. */
export function kindsOfControls(): string[] {
  const cases = /case '([a-z-]+)':\s+return decideBy/g;
  return namesInSource('libs/policies/controls', cases);
}
