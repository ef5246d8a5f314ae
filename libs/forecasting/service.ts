import { groupBy } from '#libs/common/arrays';

/**
 * What was seen of the demand for one departure or show, or for the stays that start on one day. Times are in days
 * since 1970-01-01. A service is never changed once made, so what is worked out from it can be kept.
 */
export interface Service {
  /** Its calendar date, as a day number. */
  readonly day: number;
  /** When it went on sale. Without it, it always was. */
  readonly opens?: number;
  readonly closes: number;
  readonly observations: readonly Observation[];
  readonly closures?: readonly Closure[];
  /** Marks a copy that is put a year back for a backtest. It is never used to forecast the day that it came from. */
  readonly standsInFor?: number;
}

export interface Observation {
  /** The trip and fare, by any name that is the same on every service of the line or property. */
  readonly market: string;
  readonly time: number;
  readonly size: number;
  /** In legs or nights. */
  readonly length: number;
  /** For one place over the whole trip. */
  readonly price: number;
  /** `unmet` is a refusal, or a search that found nothing. */
  readonly outcome: 'sold' | 'unmet';
  /** Tells a retry from a new request. */
  readonly shopper?: string;
  /** A kind of customer with its own prices and habits of cancelling, such as tour groups. */
  readonly segment?: string;
  /** At or after the close of sales, it is a no-show. */
  readonly cancelledAt?: number;
}

/** A time in which a market was not on offer, so that its demand could not be seen. */
export interface Closure {
  readonly market: string;
  readonly from: number;
  readonly to: number;
}

/** The service as it was known at `now`. This is the one gate between a forecast and the future. */
export function knownAt(service: Service, now: number): Service {
  const isKnown = ({ time, cancelledAt = -Infinity }: Observation) => time < now && cancelledAt <= now;
  if (service.closes <= now && service.observations.every(isKnown)) return service;
  return {
    ...service,
    observations: service.observations
      .filter(({ time }) => time < now)
      .map((observation) => (isKnown(observation) ? observation : { ...observation, cancelledAt: undefined })),
    closures: service.closures?.flatMap((closure) =>
      closure.from < now ? { ...closure, to: Math.min(closure.to, now) } : [],
    ),
  };
}

/** A shopper who is back within this many days is still after the same trip. */
const RETRY_DAYS = 3;

/** Every sale counts. A run of failed tries by one shopper counts once, and not at all if it is beside a sale. */
export function withoutRetries<Try extends Pick<Observation, 'time' | 'outcome' | 'shopper'>>(
  observations: readonly Try[],
): readonly Try[] {
  if (!observations.some(({ shopper, outcome }) => shopper && outcome === 'unmet')) return observations;
  const retries = new Set<Try>();
  for (const [shopper, tries] of groupBy(observations, (observation) => observation.shopper)) {
    if (!shopper) continue;
    let [visit, last] = [0, -Infinity];
    const visits = groupBy(
      tries.sort((a, b) => a.time - b.time),
      ({ time }) => {
        if (time - last > RETRY_DAYS) visit++;
        last = time;
        return visit;
      },
    );
    for (const run of visits.values()) {
      const unmet = run.filter(({ outcome }) => outcome === 'unmet');
      for (const retry of unmet.length < run.length ? unmet : unmet.slice(1)) retries.add(retry);
    }
  }
  return observations.filter((observation) => !retries.has(observation));
}
