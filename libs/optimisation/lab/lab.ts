import { z } from 'zod';
import { optional, orDefault } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { EventStore } from '#libs/event-store/event-store';
import type { Uploads } from '#libs/importers/imports/uploads';
import { choosePolicy } from '#libs/policies/registry';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { methodChoiceInput } from '#libs/sales/networks/networks';
import { solverNamed } from '#libs/simulation/solve';
import { jobFor } from '../queue/job-kind.js';
import type { Jobs, JobView } from '../queue/jobs.js';
import { simulationJob, solveJob } from './lab-jobs.js';

const seed = orDefault(z.int().min(0), 1);
const solveInput = z.object({
  uploadId: optional(z.string()),
  networkId: optional(z.string()),
  method: methodChoiceInput,
  seed,
});
const simulationInput = z.object({
  uploadId: z.string(),
  policies: z.array(methodChoiceInput).min(1).max(10),
  runs: orDefault(z.int().min(1).max(100_000), 1000),
  seed,
  hindsight: orDefault(z.boolean(), false),
});

/** Starts solves and simulations. A file is parsed in the job, off the event loop, so its faults fail the job. */
export class Lab {
  constructor(
    private readonly store: EventStore,
    private readonly uploads: Uploads,
    private readonly jobs: Jobs,
  ) {}

  async startSolve(raw: unknown): Promise<JobView> {
    const { uploadId, networkId, ...request } = parseInput(solveInput, raw);
    solverNamed(request.method);
    if (uploadId !== undefined && networkId === undefined) {
      await this.uploads.load(uploadId, 'uploadId');
      return this.jobs.start(jobFor(solveJob, { ...request, uploadId }));
    }
    if (uploadId !== undefined || networkId === undefined) {
      throw new InputError('uploadId', 'give either this or networkId');
    }
    const subjectId = await this.store.read(networkLookup(networkId), (view) => networkNamed(view, networkId).state.id);
    return this.jobs.start(jobFor(solveJob, { ...request, networkId }, { subjectId }));
  }

  async startSimulation(raw: unknown): Promise<JobView> {
    const request = parseInput(simulationInput, raw);
    request.policies.forEach((choice, index) => choosePolicy(choice, undefined, `policies[${index}].name`));
    await this.uploads.load(request.uploadId, 'uploadId');
    return this.jobs.start(jobFor(simulationJob, request));
  }
}
