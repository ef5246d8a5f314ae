import { Box } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tone } from './status';
import classes from './ui.module.css';

const ICONS = { neutral: Info, info: Info, good: CircleCheck, warning: TriangleAlert, bad: TriangleAlert };

export function Notice({ tone = 'info', action, children }: { tone?: Tone; action?: ReactNode; children: ReactNode }) {
  const Icon = ICONS[tone];
  return (
    <div className={classes.notice} data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon size={18} />
      <Box flex={1} miw={0}>
        {children}
      </Box>
      {action}
    </div>
  );
}

export function notifyDone(message: string): void {
  notifications.show({ message, color: 'teal', role: 'status' });
}

export function notifyFailure({ message }: { message: string }): void {
  notifications.show({ title: 'That did not work', message, color: 'red', autoClose: false });
}
