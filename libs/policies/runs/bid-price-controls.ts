import { opening } from '../capacity.js';
import { keptDemand } from '../kept-demand.js';
import { defineMethod, type Policy } from '../method.js';
import { everyRequest, onRuns, PAPER } from './family.js';
import { RunLp } from './run-lp.js';
import { RunNetwork } from './run-network.js';
import { StartLp } from './start-lp.js';

export const bpcM = defineMethod({
  ...onRuns,
  name: 'bpc-m',
  title: 'Bid prices on free runs',
  summary:
    'Prices each stretch of free legs on a seat as a whole, so a short trip pays for the long one that it would ' +
    'cut up. The choice for seats given at booking when the forecast is rough.',
  source: `${PAPER}, Algorithm 3`,
  solve(problem, _options, _context, situation = opening(problem)) {
    const network = new RunNetwork(problem);
    using lp = new RunLp(network);
    const { revenue, sales } = lp.solve(network.count(situation.matrices), keptDemand(problem, situation));
    return { bound: revenue, details: { sales: [...sales] } };
  },
  policy: pricingBy(RunLp),
});

export const bpcS = defineMethod({
  ...onRuns,
  name: 'bpc-s',
  title: 'Bid prices on each seat and leg',
  summary:
    'Prices each leg of each seat, and sells the seat on which the trip costs least. It does not value what a sale ' +
    'leaves over, and usually earns less than "bpc-m".',
  source: `${PAPER}, Algorithm 2`,
  policy: pricingBy(StartLp),
});

function pricingBy(Lp: typeof RunLp | typeof StartLp): Policy {
  return {
    ...everyRequest,
    planner(problem) {
      const network = new RunNetwork(problem);
      const lp = new Lp(network);
      return {
        plan(situation) {
          const supply = network.withReleases(network.count(situation.matrices), situation.releases);
          const { prices } = lp.solve(supply, keptDemand(problem, situation));
          return { kind: 'run-prices', lines: network.lines, prices, additive: lp instanceof StartLp };
        },
        [Symbol.dispose]: () => lp[Symbol.dispose](),
      };
    },
  };
}
