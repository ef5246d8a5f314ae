// Installs and builds only what is missing or out of date, so that a fresh clone needs no other command first.
// npm also runs it as `prepare`: after an install in a clone, before `npm pack`, and when installing from git.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = ['apps', 'libs', 'migrations', 'bench'];
const BUILT = 'dist/.built';

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

const inputs = ['package-lock.json', 'tsconfig.json', 'tsconfig.declarations.json', ...SOURCES];
const isStale = () => [...inputs, ...SOURCES.flatMap(filesIn)].some((path) => modified(path) > modified(BUILT));

// An install may write the lock file last, so `prepare` goes by whether the compiler is there, or it would start another.
const needsInstall =
  process.env.npm_lifecycle_event !== 'prepare' &&
  modified('node_modules/.package-lock.json') < modified('package-lock.json');
if (needsInstall || (isStale() && !existsSync('node_modules/typescript'))) {
  console.error('Installing the dependencies...');
  // Some ask for Node 22 and work on 20, and their warnings would fill the screen.
  run('npm ci --include=dev --ignore-scripts=false --dry-run=false --json=false --no-audit --no-fund --loglevel=error');
}

// After an install this is false, because its `prepare` has built.
if (isStale()) {
  console.error('Building...');
  run('npm run --silent build');
  removeOrphans();
  writeFileSync(BUILT, '');
}

/** What was compiled from a file that has since gone would be packed, and if it is a migration, run. */
function removeOrphans() {
  for (const path of SOURCES.flatMap((folder) => filesIn(join('dist', folder)))) {
    const [, source] = /^dist.(.+)\.(js|js\.map|d\.ts)$/.exec(path) ?? [];
    if (source && !existsSync(`${source}.ts`)) rmSync(path);
  }
}
