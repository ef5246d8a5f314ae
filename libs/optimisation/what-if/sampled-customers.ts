import { range, sum, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { capacitiesOf } from '#libs/policies/capacity';
import type { Context } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { FIRST_COME } from '#libs/sales/networks/network-state';
import { planningBasis, problemTime } from '#libs/sales/networks/planning-basis';
import { pickOnForecast } from '#libs/simulation/backtest';
import { hindsightBound } from '#libs/simulation/hindsight';
import { countsOf, type Measures } from '#libs/simulation/replay/measures';
import { pathSampler } from '#libs/simulation/sample-paths';
import { Seller } from '#libs/simulation/seller';
import { chooseSolver, whatIsLeft } from '#libs/simulation/solve';
import { type RecordedRequest, recordedRequests } from '../history/recorded-requests.js';
import type { Baseline, Finding, Replayer } from './findings.js';
import { NetworkKnowledge, type RecordedNetwork } from './network-knowledge.js';
import { actualOf } from './network-replay.js';
import { NetworkScript } from './network-script.js';
import { ceilingsOf, type Scenario } from './scenario.js';

/**
 * One network sold to customers drawn from its latest forecast. The log cannot say what a customer would have taken
 * had other fares been open, so this is how a scenario shows buy-down and switching.
 */
export class SampledCustomers implements Replayer {
  readonly assumptions: string[];
  private readonly problem: Problem;
  private readonly requests: readonly RecordedRequest[];
  /** The sales that were made before the forecast's demand begins, and have stood. */
  private readonly before: Pick<Measures, 'revenue' | 'used'>;

  constructor(
    private readonly network: RecordedNetwork,
    private readonly scenario: Scenario,
    private readonly context: Context,
  ) {
    const knowledge = new NetworkKnowledge(network, scenario, scenario.elasticity ?? 0, [], []);
    const { members, forecast } = knowledge.at(Infinity);
    if (!forecast) throw new InputError('customers', `${members[0].definition.code} has no forecast to draw them from`);
    const basis = planningBasis(members, forecast);
    const start = Math.max(forecast.from, ...(forecast.segments ?? []).map(({ from = 0 }) => from));
    this.requests = recordedRequests(network.inventoryIds, network.events, []);
    const sold = this.requests.filter(
      ({ at, answer, cancellation }) => at < start && answer === 'sold' && !cancellation,
    );
    const remaining = capacitiesOf(basis.problem);
    for (const { sale } of new NetworkScript(members, sold, knowledge.at, 0).path.arrivals) {
      for (const { resource, units } of sale.uses) remaining[resource] = Math.max(0, remaining[resource] - units);
    }
    const left = whatIsLeft(basis.problem, { time: problemTime(basis, start), remaining, sold: [], matrices: [] });
    const products = left.products.map((product) => ({ ...product, needs: undefined }));
    this.problem = sold.length === 0 ? left : { ...left, products, inventories: undefined };
    this.before = { revenue: sumBy(sold, ({ fare }) => fare), used: sum(capacitiesOf(basis.problem)) - sum(remaining) };
    this.assumptions = [
      'Customers are drawn from the latest forecast, which policies know exactly, and a cancellation is refunded in full. Only the actual figures come from the log.',
      left.choice
        ? "Customers choose among what is open, as the forecast's segments say. Hindsight sells each the dearest thing that they would accept, which no policy could."
        : 'The forecast has no segments, so a customer whose fare is closed does not move to another.',
      ...(sold.length > 0
        ? ['Sales made before the forecast stand, and places are then counted rather than assigned.']
        : []),
    ];
  }

  baseline(): Baseline {
    const { problem, scenario, context, before } = this;
    const paths = range(0, scenario.runs).map(pathSampler(problem, scenario.seed));
    const bound = before.revenue + sumBy(paths, (path) => hindsightBound(problem, path)) / paths.length;
    const ceilings = ceilingsOf(scenario).map(
      (choice) => before.revenue + chooseSolver(choice, problem)(context).bound,
    );
    return {
      actual: actualOf(this.network, this.requests),
      firstCome: this.under(FIRST_COME),
      hindsight: { best: bound, bound },
      ceilings,
    };
  }

  under(choice: MethodChoice): Finding {
    const { problem, scenario, context, before } = this;
    const pick = pickOnForecast(problem, choosePolicy(choice, problem), context);
    using seller = new Seller(problem, choosePolicy(pick?.policy ?? choice, problem), context);
    const pathOf = pathSampler(problem, scenario.seed);
    const capacity = before.used + sum(capacitiesOf(problem));
    const runs = range(0, scenario.runs).map((run): Measures => {
      const sold = seller.sell(pathOf(run));
      const used = before.used + sold.stock.unitsSold();
      return { revenue: before.revenue + sold.revenue, used, capacity, ...countsOf(sold), turnedAway: 0 };
    });
    return { runs, differing: 0, differences: [], picks: pick ? [pick.explanation] : [] };
  }
}
