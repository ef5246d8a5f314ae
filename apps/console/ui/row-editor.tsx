import { ActionIcon, Button, Input, Stack } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import classes from './ui.module.css';

export type ListForm<List extends string, Row> = Pick<UseFormReturnType<Record<List, Row[]>>, 'errors'> & {
  readonly values: Record<List, Row[]>;
};

/** What a cell spreads on its input: its label, value, error and change handler. */
type Bind = (
  field: string,
  type?: 'checkbox',
) => ReturnType<UseFormReturnType<object>['getInputProps']> & { 'aria-label': string };

export interface EditorColumn<Row> {
  readonly title: string;
  readonly width?: number;
  readonly cell: (bind: Bind, row: Row) => ReactNode;
}

interface Props<List extends string, Values extends Record<List, unknown[]>, Row = Values[List][number]> {
  readonly form: { readonly values: Values };
  readonly list: List;
  /** What a row is, as in "Add a stop". */
  readonly noun: string;
  /** Without it, rows are neither added nor removed here. */
  readonly blank?: (rows: readonly Row[]) => NoInfer<Row>;
  readonly least?: number;
  readonly columns: readonly (EditorColumn<Row> | false)[];
}

/** A list in a form, edited as a table. */
export function RowEditor<List extends string, Values extends Record<List, unknown[]>>({
  form: typed,
  list,
  noun,
  blank,
  least = 0,
  columns,
}: Props<List, Values>) {
  // Mantine types a path by its text, which it cannot do for a list whose name is a type parameter.
  const form = typed as unknown as UseFormReturnType<Record<string, unknown[]>>;
  const rows = typed.values[list];
  const shown = columns.filter((column) => column !== false);
  const binder =
    (title: string, at: number): Bind =>
    (field, type) => ({
      ...form.getInputProps(`${list}.${at}.${field}`, { type }),
      'aria-label': `${title} of ${noun} ${at + 1}`,
    });
  return (
    <Stack gap={6} align="flex-start">
      {rows.length > 0 && (
        <div className={classes.scroller} style={{ width: '100%' }}>
          <table className={classes.editor}>
            <thead>
              <tr>
                {shown.map(({ title, width }) => (
                  <th key={title} style={{ width, minWidth: width ?? 110 }}>
                    {title}
                  </th>
                ))}
                <td width={30} />
              </tr>
            </thead>
            <tbody>
              {rows.map((row, at) => (
                <tr key={at}>
                  {shown.map(({ title, cell }) => (
                    <td key={title}>{cell(binder(title, at), row)}</td>
                  ))}
                  <td>
                    {blank && rows.length > least && (
                      <ActionIcon
                        variant="subtle"
                        color="gray"
                        mt={4}
                        aria-label={`Remove ${noun} ${at + 1}`}
                        onClick={() => form.removeListItem(list, at)}
                      >
                        <X size={16} />
                      </ActionIcon>
                    )}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {form.errors[list] && <Input.Error>{form.errors[list]}</Input.Error>}
      {blank && (
        <Button
          size="compact-sm"
          variant="subtle"
          leftSection={<Plus size={14} />}
          onClick={() => form.insertListItem(list as string, blank(rows))}
        >
          Add a {noun}
        </Button>
      )}
    </Stack>
  );
}
