import { Button } from '@mantine/core';
import { Link } from 'react-router';
import { useCan } from '../api/session';
import type { Opener } from './dialog';

export function LinkButton({ label, permission, ...button }: Opener & { to: string }) {
  if (!useCan()(permission)) return null;
  return (
    <Button component={Link} {...button}>
      {label}
    </Button>
  );
}
