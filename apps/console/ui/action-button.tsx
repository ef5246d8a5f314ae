import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCan } from '../api/session';
import { ActionForm } from './action-form';
import { DialogButton, type Opener } from './dialog';
import { notifyDone, notifyFailure } from './notice';

interface Props extends Opener {
  readonly run: (idempotencyKey: string) => Promise<unknown>;
  readonly done?: string;
}

/** Acts at once. */
export function ActionButton({ label, permission, run, done, ...button }: Props) {
  const action = useAction((_: void, key) => run(key).then(() => done && notifyDone(done)));
  if (!useCan()(permission)) return null;
  return (
    <Button {...button} loading={action.isPending} onClick={() => action.mutate(undefined, { onError: notifyFailure })}>
      {label}
    </Button>
  );
}

/** It says what will happen, and asks first. */
export function ConfirmButton({
  run,
  done,
  danger = true,
  children,
  ...opener
}: Props & { danger?: boolean; children: ReactNode }) {
  return (
    <DialogButton {...opener} width="md">
      <ActionForm submit={opener.label} run={(_, key) => run(key)} done={done} danger={danger}>
        <Text>{children}</Text>
      </ActionForm>
    </DialogButton>
  );
}
