// Installs the last commit outside the checkout, from a git URL and from `npm pack`, and uses each as a newcomer would.
// It takes minutes and needs the npm registry, so CI leaves it out: run `npm run test:install` before a release.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const checkout = resolve(import.meta.dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'berth-install-'));
const { version, devDependencies } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const TYPE_CHECKER = ['typescript', '@types/node'].map((name) => `${name}@${devDependencies[name]}`);
const BERTH = 'node_modules/.bin/berth';
const KEY = 'key-of-the-install-check';

const env = { ...process.env, DATABASE_URL: '', BERTH_DATA_DIR: '', HOST: '', PORT: '0', BERTH_ADMIN_KEY: KEY };
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function pack() {
  const clone = join(scratch, 'clone');
  run(scratch, 'git', 'clone', '--quiet', checkout, clone);
  const [{ filename, files, size }] = JSON.parse(run(clone, 'npm', 'pack', '--json', '--pack-destination', scratch));
  const needless = files.filter(({ path }) => /^(dist\/)?(bench|test)\/|\.(spec\.\w+|map|tsbuildinfo)$/.test(path));
  assert.deepEqual(needless, []);
  console.log(`${filename} has ${files.length} files in ${(size / 1e6).toFixed(1)} MB.`);
  // Some package managers run no install scripts, and a tarball must work without them.
  return [join(scratch, filename), '--ignore-scripts'];
}

function tryLibrary(project) {
  assert.match(run(project, 'node', 'examples/library.mjs'), /custom-dearest-first earns \d+/);
  run(project, 'node_modules/.bin/tsc', '-p', 'examples');
  const reachInside = `import('berth/dist/libs/policies/registry.js').catch(({ code }) => console.log(code))`;
  assert.equal(run(project, 'node', '-e', reachInside).trim(), 'ERR_PACKAGE_PATH_NOT_EXPORTED');
}

function tryWhatIf(project) {
  writeFileSync(join(project, 'bookings.csv'), run(project, 'node', 'examples/invent-bookings.mjs'));
  const from = new Date(Date.now() - 60 * 86_400_000).toISOString().slice(0, 10);
  const flags = ['--bookings', 'bookings.csv', '--rooms', '10', '--from', from, '--policy', 'expected-value', '--json'];
  const { firstCome, results, hindsight } = JSON.parse(run(project, BERTH, 'what-if', ...flags));
  assert.ok(firstCome.revenue < results[0].revenue && results[0].revenue <= hindsight);
}

async function tryDemo(project) {
  const demo = spawn(BERTH, ['demo', '--json'], { cwd: project, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(demo, 'exit');
  try {
    let welcome = '';
    for await (const chunk of demo.stdout) if ((welcome += chunk).endsWith('}\n')) break;
    const { url } = JSON.parse(welcome);
    const [, script] = /src="(\/assets\/[^"]+)"/.exec(await (await fetch(url)).text());
    assert.match((await fetch(url + script)).headers.get('content-type'), /javascript/);
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${KEY}` },
      body: JSON.stringify({ query: '{ departures { nodes { code } } }' }),
    });
    assert.match(await response.text(), /Nozomi 1/);
    assert.equal(JSON.parse(run(project, BERTH, 'verify', '--json')).ok, true);
  } finally {
    demo.kill();
    await exited;
    // As root, the database is elsewhere, behind a link.
    const database = join(project, '.berth/postgres');
    if (existsSync(database)) rmSync(realpathSync(database), { recursive: true });
  }
}

try {
  for (const [way, source] of Object.entries({
    tarball: pack,
    git: () => [`git+${pathToFileURL(checkout).href}#${head()}`],
  })) {
    const project = join(scratch, way);
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    run(project, 'npm', 'install', '--loglevel=error', '--no-audit', '--no-fund', ...source(), ...TYPE_CHECKER);
    cpSync(join(project, 'node_modules/berth/examples'), join(project, 'examples'), { recursive: true });
    assert.equal(run(project, BERTH, '--version').trim(), version);
    tryLibrary(project);
    tryWhatIf(project);
    await tryDemo(project);
    console.log(`From ${way}: the library, its types, a what-if and the demo work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

function head() {
  return run(checkout, 'git', 'rev-parse', 'HEAD').trim();
}
