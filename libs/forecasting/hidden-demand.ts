import { range } from '#libs/common/arrays';
import type { Random } from '#libs/common/random';
import type { CancellationModel } from './cancellations.js';
import { digestOf } from './digest.js';
import { LEAD_EDGES } from './leads.js';
import { pickUpOf } from './pick-up.js';
import type { Observation, Service } from './service.js';

/**
 * A draw of all the demand that a finished service had: what was seen, the requests that closures hid, and for those
 * that were never sold, whether they would have been cancelled. A backtest on the seen alone would find no use for the
 * very policy that closed the fares.
 */
export function wholeDemandOf(service: Service, cancellations: CancellationModel, random: Random): Observation[] {
  const digest = digestOf(service, service.closes);
  const { markets } = pickUpOf([{ digest, weight: 1 }]);
  const hidden = [...digest.closed.keys()].flatMap((market) => {
    const seen = digest.byMarket.get(market) ?? [];
    return Array.from(markets.get(market)?.requests ?? []).flatMap((requests, band) => {
      const missing = requests * digest.exposure[band] - seen.filter((sighting) => sighting.band === band).length;
      const width = digest.exposure[band] * (LEAD_EDGES[band + 1] - LEAD_EDGES[band]);
      return range(0, random.poisson(missing)).map((): Observation => {
        const time = service.closes - LEAD_EDGES[band] - random.uniform() * width;
        return { ...seen[random.below(seen.length)], time, outcome: 'unmet' };
      });
    });
  });
  return [...digest.sightings, ...hidden]
    .sort((a, b) => a.time - b.time)
    .map((observation) => {
      if (observation.outcome === 'sold') return observation;
      const { segment, time } = observation;
      return {
        ...observation,
        cancelledAt: cancellations.cancellationTime(segment, time, service.closes, random.uniform()),
      };
    });
}
