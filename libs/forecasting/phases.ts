import { range } from '#libs/common/arrays';
import type { Phase } from '#libs/policies/problem';

/** Requests for one product, spread by `curve` over equal parts of the time between two problem times. */
export interface Flow {
  readonly requests: number;
  readonly curve: readonly number[];
  readonly opens: number;
  readonly closes: number;
  /** Only the requests that fall between these two times count. */
  readonly during?: readonly [from: number, until: number];
}

const MOST_PHASES = 120;
const FEWEST_PHASES = 16;
const MOST_RATES = 150_000;

/** Phases end wherever a rate changes. Where that is too often they lengthen with distance, and totals stay exact. */
export function phasesOf(flows: readonly Flow[], fallbackHorizon: number): Phase[] {
  const most = Math.max(FEWEST_PHASES, Math.min(MOST_PHASES, Math.floor(MOST_RATES / flows.length)));
  const onSale = flows.filter(({ opens, closes }) => closes > opens);
  const horizon = onSale.reduce((latest, { closes }) => Math.max(latest, closes), 0) || fallbackHorizon;
  const ends = changesOf(onSale, horizon, most) ?? range(1, most + 1).map((phase) => horizon * (phase / most) ** 2.5);

  const phases = ends.map((end) => ({ end, rates: new Array<number>(flows.length).fill(0) }));
  flows.forEach(({ requests, curve, opens, closes, during = [opens, closes] }, product) => {
    let [start, part, passed] = [0, 0, 0];
    const arrivedBy = (time: number) => {
      const parts = ((Math.max(during[0], Math.min(during[1], time)) - opens) / (closes - opens)) * curve.length;
      while (part + 1 <= parts) passed += curve[part++];
      return passed + (part < curve.length ? curve[part] * (parts - part) : 0);
    };
    let before = opens < closes ? arrivedBy(0) : 0;
    for (let phase = 0; phase < ends.length && start < closes && opens < closes; start = ends[phase++]) {
      const arrived = arrivedBy(ends[phase]);
      phases[phase].rates[product] = (requests * Math.max(0, arrived - before)) / (ends[phase] - start);
      before = arrived;
    }
  });
  return phases;
}

/** Undefined if there are more than `most`. */
function changesOf(flows: readonly Flow[], horizon: number, most: number): number[] | undefined {
  const changes = new Set([horizon]);
  for (const { curve, opens, closes, during = [] } of flows) {
    for (const time of during) changes.add(time);
    for (let part = 0; part < curve.length; part++) changes.add(opens + (part * (closes - opens)) / curve.length);
    changes.add(closes).delete(0);
    if (changes.size > most) return undefined;
  }
  return [...changes].sort((a, b) => a - b);
}
