import { useVirtualizer } from '@tanstack/react-virtual';
import { type CSSProperties, memo, type ReactNode, type Ref, useImperativeHandle, useRef } from 'react';
import classes from './place-grid.module.css';
import type { Tone } from './status';

/** Something that holds a place from one column up to, but not including, another. */
export interface Bar {
  readonly from: number;
  readonly to: number;
  readonly text: string;
  /** All that the bar's position and colour say, for a tooltip and a screen reader. */
  readonly description: string;
  readonly tone: Tone;
  readonly open?: () => void;
}

export interface PlaceRow {
  readonly label: string;
  /** The first of a coach or room type, which gets a rule above it. */
  readonly first?: boolean;
  readonly bars: readonly Bar[];
}

export interface PlaceGridHandle {
  scrollTo(row: number): void;
}

interface Props {
  readonly label: string;
  /** What the rows are. */
  readonly corner: string;
  readonly columns: readonly ReactNode[];
  /** Memoise them: rows that keep their identity are not drawn again while scrolling. */
  readonly rows: readonly PlaceRow[];
  readonly minColumnWidth?: number;
  readonly height?: CSSProperties['height'];
  readonly ref?: Ref<PlaceGridHandle>;
}

const ROW_HEIGHT = 29;
const HEAD_HEIGHT = 44;
const LABEL_WIDTH = 140;

/** Places x segments: seats x legs, or rooms x nights. Only the rows in view are in the document. */
export function PlaceGrid({ label, corner, columns, rows, minColumnWidth = 96, height = '70vh', ref }: Props) {
  const viewport = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => viewport.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  useImperativeHandle(ref, () => ({ scrollTo: (row) => virtualizer.scrollToOffset(row * ROW_HEIGHT) }));
  const sizes = {
    minWidth: LABEL_WIDTH + columns.length * minColumnWidth,
    '--label-width': `${LABEL_WIDTH}px`,
    '--columns': columns.length,
  };
  return (
    <div
      ref={viewport}
      className={classes.viewport}
      style={{ maxHeight: height }}
      tabIndex={0}
      role="group"
      aria-label={label}
    >
      <div style={sizes}>
        <div className={classes.head} style={{ height: HEAD_HEIGHT }}>
          <div className={classes.label}>{corner}</div>
          {columns.map((column, at) => (
            <div key={at} className={classes.column}>
              {column}
            </div>
          ))}
        </div>
        <div style={{ position: 'relative', height: virtualizer.getTotalSize() }}>
          {virtualizer.getVirtualItems().map(({ index, start }) => (
            <Row key={index} row={rows[index]} top={start} columns={columns.length} />
          ))}
        </div>
      </div>
    </div>
  );
}

const Row = memo(function Row({ row, top, columns }: { row: PlaceRow; top: number; columns: number }) {
  const share = (count: number) => `${(100 * count) / columns}%`;
  return (
    <div
      className={classes.row}
      data-first={row.first || undefined}
      style={{ height: ROW_HEIGHT, transform: `translateY(${top}px)` }}
    >
      <div className={classes.label}>{row.label}</div>
      <div className={classes.track}>
        {row.bars.map(({ from, to, text, description, tone, open }) => (
          <button
            key={from}
            type="button"
            className={classes.bar}
            data-tone={tone}
            title={description}
            aria-label={description}
            disabled={!open}
            onClick={open}
            style={{ left: share(from), width: `calc(${share(to - from)} - 3px)` }}
          >
            {text}
          </button>
        ))}
      </div>
    </div>
  );
});
