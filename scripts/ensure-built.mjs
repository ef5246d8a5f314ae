// Installs and builds only what is missing or out of date, so that a fresh clone needs no other command first.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = ['apps', 'libs', 'migrations', 'bench'];
const BUILT = 'dist/.built';

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

const installedAt = modified('node_modules/.package-lock.json');
if (installedAt < modified('package-lock.json'))
  run('npm ci --include=dev --ignore-scripts=false --no-audit --no-fund');

const inputs = ['package-lock.json', 'tsconfig.json', ...SOURCES.flatMap(filesIn)];
if (inputs.some((path) => modified(path) > modified(BUILT))) {
  run('npm run build');
  writeFileSync(BUILT, '');
}
