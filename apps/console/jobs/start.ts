import { useNavigate } from 'react-router';
import { request, type Operation } from '../api/client';

export const jobPath = (id: string) => `/jobs/${encodeURIComponent(id)}`;

/** Runs a mutation that names its job `job`, and goes to the job's page. */
export function useStartJob() {
  const navigate = useNavigate();
  return async <Variables>(operation: Operation<{ job: { id: string } }, Variables>, variables: NoInfer<Variables>) => {
    await navigate(jobPath((await request(operation, variables)).job.id));
  };
}
