import { keptDemand } from '../kept-demand.js';
import { defineMethod } from '../method.js';
import { everyRequest, onRuns, PAPER } from './family.js';
import { RunLp } from './run-lp.js';
import { RunNetwork } from './run-network.js';
import { traceSources } from './run-sources.js';

export const rdp = defineMethod({
  ...onRuns,
  name: 'rdp',
  title: 'Re-solved seat plan',
  summary:
    'Plans all the sales still to come, seat by seat, at every request, and does what most of the plan does. Its ' +
    'loss does not grow with the train. The choice for seats given at booking when the forecast is good.',
  source: `${PAPER}, Algorithm 4`,
  policy: {
    ...everyRequest,
    planner(problem) {
      const network = new RunNetwork(problem);
      const lp = new RunLp(network);
      return {
        plan(situation) {
          const counts = network.count(situation.matrices);
          const supply = network.withReleases(counts, situation.releases);
          const demand = keptDemand(problem, situation);
          const { sales, made, prices } = lp.solve(supply, demand);
          const sourcesOf = traceSources(lp, made, supply, counts);
          const { request } = situation;
          const trips = request ? network.tripsOf(request).map(([trip]) => trip) : [...network.spans.keys()];
          const sources = Object.fromEntries(trips.map((trip) => [trip, sourcesOf(trip)]));
          const refusals = demand.map((requests, product) => requests - sales[product]);
          return { kind: 'run-plan', lines: network.lines, prices, sales, refusals, sources };
        },
        [Symbol.dispose]: () => lp[Symbol.dispose](),
      };
    },
  },
});
