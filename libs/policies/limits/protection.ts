import { sumBy } from '#libs/common/arrays';
import { normalQuantile } from '#libs/common/normal';
import type { ClassDemand } from './classes.js';

/** Gives, for each class but the last, the units to keep for it and those above. Demand is taken to be normal. */
export type ProtectionRule = (classes: readonly ClassDemand[]) => number[];

/** Littlewood 1972: keep a unit while the chance of selling it dear, times that fare, is above the cheap fare. */
function littlewood({ fare, mean, variance }: ClassDemand, cheapFare: number): number {
  if (mean === 0 || cheapFare >= fare) return 0;
  return variance === 0 ? mean : Math.max(0, mean + Math.sqrt(variance) * normalQuantile(1 - cheapFare / fare));
}

/** Belobaba's EMSR-a: adds up what each dearer class would keep for itself. */
export const emsrA: ProtectionRule = (classes) =>
  classes.slice(1).map(({ fare }, rank) => sumBy(classes.slice(0, rank + 1), (dearer) => littlewood(dearer, fare)));

/** Belobaba's EMSR-b: pools the dearer classes into one (Bertsimas and de Boer 2005, appendix). */
export const emsrB: ProtectionRule = (classes) =>
  classes.slice(1).map(({ fare }, rank) => {
    const dearer = classes.slice(0, rank + 1);
    const mean = sumBy(dearer, (one) => one.mean);
    const pooled = {
      mean,
      variance: sumBy(dearer, (one) => one.variance),
      fare: sumBy(dearer, (one) => one.fare * one.mean) / mean,
    };
    return littlewood(pooled, fare);
  });

/** The literature differs: Bertsimas and de Boer round down, and Perakis and Roels up. */
export const ROUNDINGS = { down: Math.floor, nearest: Math.round, up: Math.ceil };
