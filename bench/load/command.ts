import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { packagePath } from '#libs/common/package-root';

const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

/** Runs `berth` with `--json` among its arguments, and says what the whole process cost. */
export async function runCommand<Answer>(args: readonly string[], DATABASE_URL: string) {
  const started = performance.now();
  const command = ['--import', REPORT_USAGE, packagePath('dist/apps/cli/main.js'), ...args];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, command, {
    env: { ...process.env, DATABASE_URL },
  });
  const usage = JSON.parse(stderr.trim().split('\n').at(-1)!) as NodeJS.ResourceUsage;
  return {
    answer: JSON.parse(stdout) as Answer,
    seconds: (performance.now() - started) / 1000,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: (usage.maxRSS * 1024) / 1e6,
  };
}
