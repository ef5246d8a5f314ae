import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { ADMIN_KEY } from './client.js';

const main = resolve(import.meta.dirname, '../../dist/apps/cli/main.js');

/**
 * Runs a command that serves, such as `berth serve`, and waits for what it prints when it is up. It ends with the
 * test, or with the file if `atEnd` is `afterAll`.
 */
export async function launch(args: string[], env = {}, atEnd = onTestFinished) {
  const variables = { ...process.env, DATABASE_URL: '', PORT: '0', BERTH_ADMIN_KEY: ADMIN_KEY, ...env };
  const child = spawn(process.execPath, [main, ...args, '--json'], { env: variables });
  const exited = once(child, 'exit');
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), (await exited)[0]);
  atEnd(() => stop());
  let [stdout, stderr] = ['', ''];
  child.stderr.on('data', (chunk) => (stderr += chunk));
  await new Promise((ready, fail) => {
    child.stdout.on('data', (chunk) => (stdout += chunk).endsWith('}\n') && ready(undefined));
    child.on('close', () => fail(new Error(`berth ${args.join(' ')} ended: ${stderr}`)));
  });
  return { ...JSON.parse(stdout), stop, log: () => stderr };
}
