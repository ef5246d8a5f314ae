import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packagePath } from '#libs/common/package-root';
import type { Context } from '#libs/policies/method';

export type TaskContext = Required<Pick<Context, 'progress' | 'stopped'>>;

/** Work that runs in a solver thread. Its input and output are copied between threads, so they are plain data. */
export interface Task<Input, Output> {
  /** The compiled module that exports it as `task`. */
  readonly file: string;
  run(input: Input, context: TaskContext): Output | Promise<Output>;
}

/** Use it as `export const task = defineTask(import.meta.url, ...)`. The thread loads that module, so keep it light. */
export function defineTask<Input, Output>(moduleUrl: string, run: Task<Input, Output>['run']): Task<Input, Output> {
  const source = relative(packagePath(), fileURLToPath(moduleUrl)).replace(/^dist[/\\]/, '');
  return { file: packagePath('dist', source.replace(/\.ts$/, '.js')), run };
}
