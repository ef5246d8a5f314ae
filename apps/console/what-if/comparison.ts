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

/** What gains are measured against. Customers drawn from the forecast are not those who were really sold to. */
export function yardstickOf<Outcome>(result: { customers: string; actual: Outcome; firstCome: Outcome }) {
  return result.customers === 'RECORDED'
    ? { recorded: true, base: result.actual, baseName: 'what happened' }
    : { recorded: false, base: result.firstCome, baseName: 'first come' };
}
