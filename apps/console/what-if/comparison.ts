import { change } from '../ui/format';

interface Earning {
  readonly revenue: { readonly amount: string };
}

export const earned = ({ revenue }: Earning) => Number(revenue.amount);

export function bestOf<Outcome extends Earning>(outcomes: readonly Outcome[]): Outcome {
  return outcomes.reduce((best, outcome) => (earned(outcome) > earned(best) ? outcome : best));
}

/** Empty where there is nothing to compare with. */
export function gainOver(base: Earning, outcome: Earning): string {
  return earned(base) > 0 ? change(earned(outcome) / earned(base) - 1) : '';
}
