import { Button, Group, Stack } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { type ReactNode, type SubmitEvent, use } from 'react';
import { ApiError } from '../api/client';
import { useAction } from '../api/hooks';
import { CloseDialog } from './dialog';
import { inWords } from './format';
import { Notice, notifyDone } from './notice';
import classes from './ui.module.css';

interface Props<Values extends object> {
  readonly form?: UseFormReturnType<Values>;
  readonly submit: string;
  readonly run: (values: Values, idempotencyKey: string) => Promise<unknown>;
  /** Announced on success. */
  readonly done?: string;
  readonly danger?: boolean;
  readonly disabled?: boolean;
  /** The dialog around the form stays open on success. */
  readonly stay?: boolean;
  /** Goes to the step before. By default, Back closes the dialog. */
  readonly onBack?: () => void;
  readonly children?: ReactNode;
}

/** A form that calls the API. It keeps what was typed if that fails, says why, and marks the field at fault. */
export function ActionForm<Values extends object>({
  form,
  submit,
  run,
  done,
  danger,
  disabled,
  stay,
  onBack,
  children,
}: Props<Values>) {
  const close = use(CloseDialog);
  const action = useAction(async (values: Values, key) => {
    await run(values, key);
    if (done) notifyDone(done);
    if (!stay) close?.();
  });

  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    // React passes a dialog's events on to any form that its button is in.
    event.stopPropagation();
    if (action.isPending || form?.validate().hasErrors) return;
    action.mutate(form?.getValues() ?? ({} as Values), {
      onError(error) {
        const { path, reason } = faultOf(error);
        if (path.length > 0) form?.setFieldError(path.join('.'), reason);
      },
    });
  }

  return (
    <form onSubmit={onSubmit}>
      <Stack>
        {children}
        <Stack className={close && classes.dialogFoot}>
          {action.error && <Notice tone="bad">{describe(action.error)}</Notice>}
          <Group justify="flex-end" gap="xs">
            {close && (
              <Button variant="default" onClick={onBack ?? close}>
                Back
              </Button>
            )}
            <Button type="submit" loading={action.isPending} disabled={disabled} color={danger ? 'red' : undefined}>
              {submit}
            </Button>
          </Group>
        </Stack>
      </Stack>
    </form>
  );
}

function faultOf(error: Error) {
  const field = (error instanceof ApiError && error.field) || '';
  return {
    path: field.split(/[.[\]]+/).filter(Boolean),
    reason: field ? error.message.replace(`${field}: `, '') : error.message,
  };
}

/** `stops[2].time: is too early` reads "Stops, row 3, time: is too early". */
function describe(error: Error): string {
  const { path, reason } = faultOf(error);
  const place = path.map((part) => (/^\d+$/.test(part) ? `row ${Number(part) + 1}` : part)).join(', ');
  return place ? `${inWords(place)}: ${reason}` : reason;
}
