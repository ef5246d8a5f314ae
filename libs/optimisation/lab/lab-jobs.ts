import { InputError } from '#libs/common/input-error';
import type { View } from '#libs/event-store/command';
import { Uploads } from '#libs/importers/imports/uploads';
import type { MethodChoice } from '#libs/policies/registry';
import { BookingLimits } from '#libs/sales/networks/booking-limits';
import { LiveStock } from '#libs/sales/networks/live-stock';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { planningBasis } from '#libs/sales/networks/planning-basis';
import type { Plans } from '#libs/sales/networks/plans';
import type { Experiment } from '#libs/simulation/simulate';
import { defineJob, type JobContext } from '../queue/job-kind.js';
import { task as simulateTask } from './simulate.task.js';
import { task as solveTask } from './solve.task.js';

type SolveData = { readonly method: MethodChoice; readonly seed: number } & (
  { readonly uploadId: string } | { readonly networkId: string }
);

export const solveJob = defineJob({
  name: 'solve',
  lane: 'optimisation',
  async run({ method, seed, ...source }: SolveData, context) {
    const subject =
      'uploadId' in source
        ? await textOf(source.uploadId, context)
        : await context.store.read(networkLookup(source.networkId), (view) =>
            liveProblem(view, context.plans, source.networkId),
          );
    const { method: name, options, ...solution } = await context.solve(solveTask, { subject, method, seed });
    return { __typename: 'SolveResult', method: { name, options }, ...solution };
  },
});

export const simulationJob = defineJob({
  name: 'simulate',
  lane: 'optimisation',
  async run({ uploadId, ...experiment }: Experiment & { readonly uploadId: string }, context) {
    const simulation = await context.solve(simulateTask, { text: await textOf(uploadId, context), experiment });
    const results = simulation.results.map(({ policy, options, meanRevenue, standardError, low, high, ...rest }) => ({
      policy: { name: policy, options },
      revenue: { mean: meanRevenue, standardError, low, high },
      ...rest,
    }));
    return { __typename: 'SimulationResult', ...simulation, results };
  },
});

async function textOf(uploadId: string, { database }: JobContext): Promise<string> {
  return (await new Uploads(database.pool).load(uploadId, 'uploadId')).bytes.toString();
}

function liveProblem(view: View, plans: Plans, networkId: string) {
  const { state, members } = networkNamed(view, networkId);
  const current = state.controls?.settingsVersion === state.settingsVersion;
  const limits = current ? BookingLimits.inForce(view, plans, state.id) : undefined;
  // Limits can be judged only on the problem that they were planned for.
  if (limits)
    return { problem: limits.stock.problem, situation: { ...limits.stock.situation(), controls: limits.fromNow() } };
  if (!state.forecast) throw new InputError('networkId', 'has no forecast to solve for');
  const basis = planningBasis(members, state.forecast, view.now);
  return { problem: basis.problem, situation: new LiveStock(basis, view).situation() };
}
