import { Button, Center, Table, VisuallyHidden } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Loaded, type Loading } from './loaded';
import classes from './ui.module.css';

export interface Column<Row> {
  /** Left out for a column of buttons. */
  readonly title?: string;
  readonly cell: (row: Row, index: number) => ReactNode;
  /** For figures, which line up at the end. */
  readonly end?: boolean;
  /** Never wraps. */
  readonly fit?: boolean;
}

interface Layout<Row> {
  readonly label: string;
  readonly columns: readonly (Column<Row> | false)[];
  readonly empty?: ReactNode;
}

/** So that an open dialog stays with its row when others come and go. */
const keyOf = (row: object, index: number) => ('id' in row ? String(row.id) : index);

const ROWS_AT_ONCE = 100;

function ShowMore(button: { loading?: boolean; onClick: () => void }) {
  return (
    <Center p="sm">
      <Button variant="default" size="xs" {...button}>
        Show more
      </Button>
    </Center>
  );
}

/** A long list, such as a full train's manifest, is drawn a part at a time. */
export function DataTable<Row extends object>({ rows, ...layout }: Layout<Row> & { rows: readonly Row[] }) {
  const [most, setMost] = useState(ROWS_AT_ONCE);
  return (
    <>
      <Rows rows={rows.slice(0, most)} {...layout} />
      {rows.length > most && <ShowMore onClick={() => setMost(2 * most)} />}
    </>
  );
}

function Rows<Row extends object>({ label, rows, columns, empty }: Layout<Row> & { rows: readonly Row[] }) {
  if (rows.length === 0) return empty;
  const shown = columns.filter((column) => column !== false);
  const marks = ({ title, end, fit }: Column<Row>) => ({ mod: { end: end ?? !title, fit } });
  return (
    <div className={classes.scroller} tabIndex={0} role="group" aria-label={label}>
      <Table className={classes.table} horizontalSpacing="md" verticalSpacing={8}>
        <Table.Thead>
          <Table.Tr>
            {shown.map((column, at) => (
              <Table.Th key={at} {...marks(column)}>
                {column.title ?? <VisuallyHidden>Actions</VisuallyHidden>}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, index) => (
            <Table.Tr key={keyOf(row, index)}>
              {shown.map((column, at) => (
                <Table.Td key={at} {...marks(column)}>
                  {column.cell(row, index)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}

interface Pages<Row> extends Loading<Row[]> {
  readonly hasNextPage: boolean;
  readonly isFetchingNextPage: boolean;
  fetchNextPage(): Promise<unknown>;
}

/** A table of what `usePages` reads. */
export function PagedTable<Row extends object>({ query, ...layout }: Layout<Row> & { query: Pages<Row> }) {
  return (
    <Loaded query={query}>
      {(rows) => (
        <>
          <Rows rows={rows} {...layout} />
          {query.hasNextPage && (
            <ShowMore loading={query.isFetchingNextPage} onClick={() => void query.fetchNextPage()} />
          )}
        </>
      )}
    </Loaded>
  );
}
