import { Text } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { JobOutcome, useJob } from '../jobs/job-page';
import { jobPath } from '../jobs/start';
import { ActionForm } from '../ui/action-form';
import { Loaded } from '../ui/loaded';

interface Props<Values extends object> {
  readonly form: UseFormReturnType<Values>;
  readonly start: (values: Values, dryRun: boolean) => Promise<{ job: { id: string } }>;
  readonly children: ReactNode;
}

/** The table reader's advice is worded for the command line. */
const HINT_FLAG = /--(column|date-order|decimal-mark|encoding|sheet)\b/;

/** Every import is first a dry run, whose report staff read before anything changes. */
export function ImportForm<Values extends object>({ form, start, children }: Props<Values>) {
  const navigate = useNavigate();
  const [previewId, setPreviewId] = useState<string>();
  const preview = useJob(previewId);
  if (!previewId) {
    return (
      <ActionForm
        form={form}
        submit="Preview"
        stay
        run={async (values) => setPreviewId((await start(values, true)).job.id)}
      >
        {children}
      </ActionForm>
    );
  }
  const run = async () => navigate(jobPath((await start(form.getValues(), false)).job.id));
  return (
    <ActionForm
      submit="Import"
      run={run}
      disabled={preview.data?.job?.status !== 'COMPLETED'}
      onBack={() => setPreviewId(undefined)}
    >
      <Loaded query={preview}>{({ job }) => job && <JobOutcome job={job} />}</Loaded>
      {HINT_FLAG.test(preview.data?.job?.error ?? '') && (
        <Text>To say that here, go back and open “How to read this file”.</Text>
      )}
    </ActionForm>
  );
}
