import type { CSSProperties } from 'react';
import type { PlaceRow } from '../ui/place-grid';
import classes from './train-strip.module.css';

interface Props {
  readonly coaches: readonly { readonly code: string; readonly seatNumbers: readonly string[] }[];
  readonly legs: readonly { readonly from: string }[];
  readonly rows: readonly PlaceRow[];
  readonly onPick: (row: number) => void;
}

const FILLS = { info: 'var(--mantine-color-brand-5)', warning: '#e8a317' };

/** The whole matrix at a glance, turned on its side: a sliver for each seat, and a band for each leg. */
export function TrainStrip({ coaches, legs, rows, onPick }: Props) {
  const starts = rows.flatMap(({ first }, row) => (first ? [row] : []));
  return (
    <div className={classes.strip} style={{ '--legs': legs.length } as CSSProperties}>
      <div className={classes.legs} aria-hidden>
        {legs.map(({ from }, leg) => (
          <div key={leg}>From {from}</div>
        ))}
      </div>
      <div className={classes.train}>
        {coaches.map(({ code, seatNumbers: { length: seats } }, coach) => (
          <button
            key={code}
            type="button"
            className={classes.coach}
            style={{ flexGrow: seats }}
            aria-label={`Jump to coach ${code}`}
            onClick={() => onPick(starts[coach])}
          >
            <svg viewBox={`0 0 ${seats} ${legs.length}`} preserveAspectRatio="none" aria-hidden>
              {Object.entries(FILLS).map(([tone, fill]) => (
                <path key={tone} fill={fill} d={outline(rows.slice(starts[coach], starts[coach] + seats), tone)} />
              ))}
            </svg>
            {code}
          </button>
        ))}
      </div>
    </div>
  );
}

function outline(rows: readonly PlaceRow[], tone: string): string {
  return rows
    .flatMap(({ bars }, seat) =>
      bars.filter((bar) => bar.tone === tone).map(({ from, to }) => `M${seat} ${from}h1V${to}h-1z`),
    )
    .join('');
}
