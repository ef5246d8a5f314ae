import { countUpTo } from '#libs/common/arrays';

/** Booking curves are kept by bands of days before the close of sales, which are narrow where most happens. */
export const LEAD_EDGES = [0, 1, 2, 4, 7, 14, 21, 28, 42, 56, 84, 112, 154, 196, 252, 322, 406, 730];
export const LEAD_BANDS = LEAD_EDGES.length - 1;

export function bandOf(lead: number): number {
  return Math.max(0, Math.min(LEAD_BANDS, countUpTo(LEAD_EDGES, lead)) - 1);
}

/** The share of each band that lies between two leads. */
export function bandShares(least: number, most: number): Float64Array {
  const shares = new Float64Array(LEAD_BANDS);
  for (let band = 0; band < LEAD_BANDS; band++) {
    const overlap = Math.min(most, LEAD_EDGES[band + 1]) - Math.max(least, LEAD_EDGES[band]);
    if (overlap > 0) shares[band] = overlap / (LEAD_EDGES[band + 1] - LEAD_EDGES[band]);
  }
  return shares;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let band = 0; band < LEAD_BANDS; band++) total += a[band] * b[band];
  return total;
}

export function addScaled(total: Float64Array, values: ArrayLike<number>, scale: number): void {
  for (let band = 0; band < LEAD_BANDS; band++) total[band] += scale * values[band];
}

const MOST_CURVE_PARTS = 28;

/** Turns requests by band into the shares that come in equal parts of the last `lead` days, earliest first. */
export function curveOf(byBand: ArrayLike<number>, lead: number): number[] {
  const parts = Math.min(MOST_CURVE_PARTS, Math.ceil(lead));
  const width = lead / parts;
  const curve = new Array<number>(parts).fill(0);
  let total = 0;
  for (let band = 0; band < LEAD_BANDS && LEAD_EDGES[band] < lead; band++) {
    if (byBand[band] === 0) continue;
    const [least, most] = [LEAD_EDGES[band], LEAD_EDGES[band + 1]];
    for (let part = Math.floor(least / width); part < parts && part * width < most; part++) {
      const days = Math.max(0, Math.min(most, (part + 1) * width) - Math.max(least, part * width));
      const requests = (byBand[band] * days) / (most - least);
      curve[parts - 1 - part] += requests;
      total += requests;
    }
  }
  return curve.map((requests) => requests / total);
}
