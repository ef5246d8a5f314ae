import { Button, type ButtonProps, Modal, type ModalProps } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { createContext, type ReactNode } from 'react';
import { useCan } from '../api/session';
import type { Permission } from '../generated/graphql';

/** Closes the dialog that a form is in. */
export const CloseDialog = createContext<(() => void) | undefined>(undefined);

interface DialogProps {
  readonly title: string;
  readonly width?: ModalProps['size'];
  readonly children: ReactNode;
}

export function Dialog({
  title,
  width = 'lg',
  opened = true,
  onClose,
  children,
}: DialogProps & { opened?: boolean; onClose: () => void }) {
  return (
    <Modal
      opened={opened}
      onClose={onClose}
      title={title}
      size={width}
      closeOnClickOutside={false}
      styles={{ title: { fontWeight: 650 } }}
    >
      <CloseDialog value={onClose}>{children}</CloseDialog>
    </Modal>
  );
}

export interface Opener extends Omit<ButtonProps, 'children'> {
  readonly label: string;
  /** The button is left out for a user who lacks it. */
  readonly permission?: Permission;
}

/** The look of a button inside a table's row. */
export const IN_ROW = { size: 'compact-sm', variant: 'subtle' } as const;

/** A button that opens a dialog. Its content starts afresh each time. */
export function DialogButton({
  label,
  title = label,
  width,
  permission,
  children,
  ...button
}: Opener & Partial<DialogProps>) {
  const [opened, { open, close }] = useDisclosure();
  if (!useCan()(permission)) return null;
  return (
    <>
      <Button {...button} onClick={open}>
        {label}
      </Button>
      <Dialog title={title} width={width} opened={opened} onClose={close}>
        {children}
      </Dialog>
    </>
  );
}
