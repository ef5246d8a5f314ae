import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { berth, berthJson } from './support/berth-cli.js';
import { Client } from './support/client.js';
import { launch } from './support/process.js';
import { startBerth } from './support/server.js';

/** Somebody else's project, with Berth among its packages and a copy of the examples. */
const project = mkdtempSync(join(tmpdir(), 'berth-library-'));
mkdirSync(join(project, 'node_modules'));
symlinkSync(resolve('.'), join(project, 'node_modules/berth'));
cpSync('examples', project, { recursive: true });
afterAll(() => rmSync(project, { recursive: true }));

const node = async (...args) => (await promisify(execFile)(process.execPath, args, { cwd: project })).stdout;
const withPolicy = { BERTH_CUSTOM_POLICIES: join(project, 'custom-policy.mjs') };
const withoutPolicy = await startBerth({ worker: false });

it('runs the example from another project, and loads nothing of the server', async () => {
  writeFileSync(
    join(project, 'list-imports.mjs'),
    `import { writeSync } from 'node:fs';
     export const resolve = (name, context, next) => (writeSync(1, 'import ' + name + '\\n'), next(name, context));`,
  );
  const watch = `data:text/javascript,(await import('node:module')).register('file://${project}/list-imports.mjs')`;
  const output = await node('--import', watch, 'library.mjs');

  const earned = (policy) => Number(new RegExp(`^${policy} earns (\\d+)`, 'm').exec(output)[1]);
  expect(earned('custom-dearest-first')).toBeGreaterThan(1.1 * earned('first-come'));
  expect(output).toContain('through saver: closed\nthrough flexible: accepted');
  expect(output).toContain('import highs\n');
  expect(output.match(/^import (@nestjs|pg$|typeorm|bullmq|fastify|#libs\/event-store).*/gm)).toBeNull();
});

it('simulates a custom policy in threads, though its module imports the library', async () => {
  const path = join(project, 'importing.mjs');
  writeFileSync(path, `import 'berth'; export { default } from './custom-policy.mjs';`);
  const flags = ['--policy', 'first-come', '--policy', 'custom-dearest-first', '--runs', '50', '--threads', '2'];
  const { results } = await berthJson(['simulate', 'examples/two-legs.json', ...flags], {
    BERTH_CUSTOM_POLICIES: path,
  });
  expect(results[1].gain.low).toBeGreaterThan(0);
});

it('names a module that is no policy', async () => {
  const path = join(project, 'nameless.mjs');
  writeFileSync(path, `export default { title: 'Nameless' };`);
  expect(await berth(['methods'], { BERTH_CUSTOM_POLICIES: path })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`BERTH_CUSTOM_POLICIES: ${path} cannot be used: policy.name`),
  });
});

it('sells live under a custom policy, and goes on under its controls in a process that lacks it', async () => {
  const server = await launch(['serve'], { ...withPolicy, DATABASE_URL: withoutPolicy.databaseUrl });
  const api = new Client(server.url);
  const id = await api.createDeparture({
    stops: ['A', 'B', 'C'],
    seats: [10],
    fares: [
      { from: 'A', to: 'B', price: '10' },
      { from: 'A', to: 'C', price: '100' },
    ],
  });
  await api.optimise(id, { name: 'custom-dearest-first' }, [{ from: 'A', to: 'C', requests: 30 }]);
  const sales = async (client) => [(await client.book(id, 'A', 'B')).code, (await client.book(id, 'A', 'C')).status];
  expect(await sales(api)).toEqual(['FARE_CLOSED', 'CONFIRMED']);
  const unplanned = await api.createDeparture();
  await api.mutate('setPolicy', { networkId: unplanned, policy: { name: 'custom-dearest-first' } }, 'id');
  await server.stop();

  expect(await sales(withoutPolicy.api)).toEqual(['FARE_CLOSED', 'CONFIRMED']);
  expect(await withoutPolicy.api.network(unplanned, 'status learning { adjustments { factor } }')).toEqual({
    status: 'NEEDS_FORECAST',
    learning: { adjustments: [] },
  });
  await withoutPolicy.api.mutate('setPolicy', { networkId: id, policy: { name: 'first-come' } }, 'id');
  expect((await withoutPolicy.api.book(id, 'A', 'B')).status).toBe('CONFIRMED');
});
