import type { CSSProperties, ReactNode } from 'react';
import type { Tone } from './status';
import classes from './ui.module.css';

export interface HeatCell {
  readonly content: ReactNode;
  /** From 0 to 1: how dark the cell is. */
  readonly share?: number;
  readonly tone?: Tone;
}

interface Props {
  readonly label: string;
  /** What the columns are. */
  readonly corner: string;
  readonly columns: readonly ReactNode[];
  readonly rows: readonly { readonly heading: ReactNode; readonly cells: readonly (HeatCell | undefined)[] }[];
}

/** Skips the middle of the scale, on which neither dark nor white text can be read. */
const SHADES = [0, 1, 2, 3, 4, 7];

function shade(share: number) {
  const step = SHADES[Math.max(0, Math.min(SHADES.length - 1, Math.floor(share * (SHADES.length - 1))))];
  return { background: `var(--mantine-color-brand-${step})`, color: step > 4 ? 'white' : 'var(--mantine-color-black)' };
}

/** Figures in a grid, shaded so that the pattern shows. */
export function HeatTable({ label, corner, columns, rows }: Props) {
  return (
    <div className={classes.scroller} tabIndex={0} role="group" aria-label={label}>
      <table className={classes.heat} style={{ '--columns': columns.length } as CSSProperties}>
        <thead>
          <tr>
            <th scope="row">{corner}</th>
            {columns.map((column, at) => (
              <th key={at} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ heading, cells }, row) => (
            <tr key={row}>
              <th scope="row">{heading}</th>
              {cells.map((cell, at) => (
                <td key={at} data-tone={cell?.tone} style={cell?.share === undefined ? undefined : shade(cell.share)}>
                  {cell?.content}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
