import type { Logger } from 'pino';
import type { MatrixData } from '#libs/inventory/capacity-matrix';
import type { Need, Placement } from '#libs/inventory/need';
import type { Controls } from '#libs/policies/controls/decide';
import type { MethodChoice } from '#libs/policies/registry';
import type { Plan } from '#libs/sales/networks/plans';
import type { SituationData } from '#libs/sales/networks/situation-data';
import type { Solvers } from '#libs/sales/selling/advice';
import { task as arrangeTask } from './assignment/arrange.task.js';
import { task as planRequestTask } from './planning/plan-request.task.js';
import { Threads } from './threads/threads.js';

/** The solving that a request waits for, in a thread of its own, so that no job can get in its way. */
export class RequestSolvers implements Solvers {
  private readonly thread = new Threads(1);

  /** `deadline` is in milliseconds, and includes the wait for the thread. */
  constructor(
    private readonly deadline: number,
    private readonly logger: Logger,
  ) {}

  async arrange(matrix: MatrixData, need: Need): Promise<Placement> {
    const input = { matrix, need, seconds: this.deadline / 1000 };
    return (await this.inTime((signal) => this.thread.run(arrangeTask, input, { signal }))) ?? { outcome: 'unsettled' };
  }

  planFor(plan: Plan, choice: MethodChoice, situation: SituationData): Promise<Controls | undefined> {
    return this.inTime(async (signal) => {
      const input = { planId: plan.id, choice, situation };
      let answer = await this.thread.run(planRequestTask, input, { signal });
      if (answer === 'cold')
        answer = await this.thread.run(planRequestTask, { ...input, problem: plan.basis.problem }, { signal });
      return answer === 'cold' ? undefined : answer;
    });
  }

  close(): Promise<void> {
    return this.thread.close();
  }

  private inTime<T>(solve: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
    return new Promise((resolve) => {
      const late = new AbortController();
      const timer = setTimeout(() => {
        late.abort();
        resolve(undefined);
      }, this.deadline);
      solve(late.signal)
        .then(resolve, (err: unknown) => {
          if (!late.signal.aborted) this.logger.error({ err }, 'A solver failed, and the request fell back');
          resolve(undefined);
        })
        .finally(() => clearTimeout(timer));
    });
  }
}
