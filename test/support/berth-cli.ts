import { execFile } from 'node:child_process';
import { resolve } from 'node:path';

const main = resolve(import.meta.dirname, '../../dist/apps/cli/main.js');

/** Runs the built command line to its end. */
export function berth(args: string[], env = {}) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((done) => {
    const options = { env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
    execFile(process.execPath, [main, ...args], options, (error, stdout, stderr) =>
      done({ status: error ? Number(error.code ?? 1) : 0, stdout, stderr }),
    );
  });
}

/** The document that a command prints under `--json`. Throws if the command fails. */
export async function berthJson(args: string[], env = {}) {
  const { status, stdout, stderr } = await berth([...args, '--json'], env);
  if (status !== 0) throw new Error(`berth ${args.join(' ')} ended with status ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
