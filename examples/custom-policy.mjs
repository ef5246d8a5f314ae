// A policy of your own. Nothing here runs Berth, so the same file serves the library, the command line and a server.

/** @type {import('berth').CustomPolicy<{ caution: number }>} */
export default {
  name: 'custom-dearest-first',
  title: 'Dearest first',
  summary: 'Fills each leg or night on paper with the dearest demand to come, and asks the fare at which it runs out.',
  options: {
    caution: { description: 'The share of the forecast to count on', default: 0.9, minimum: 0, maximum: 2 },
  },

  schedule: ({ horizon }) => [0.2, 0.4, 0.6, 0.8, 0.9].map((share) => share * horizon),

  plan({ problem, remaining, demand }, { caution }) {
    const claims = problem.products.flatMap(({ fare, uses }, product) => {
      const perUnit = fare / uses.reduce((total, { units }) => total + units, 0);
      return uses.map(({ resource, units }) => ({ resource, perUnit, units: units * caution * demand[product] }));
    });
    const left = [...remaining];
    const bidPrices = remaining.map(() => 0);
    for (const { resource, perUnit, units } of claims.sort((a, b) => b.perUnit - a.perUnit)) {
      if (left[resource] >= 0 && units > left[resource]) bidPrices[resource] = perUnit;
      left[resource] -= units;
    }
    return { bidPrices };
  },
};
