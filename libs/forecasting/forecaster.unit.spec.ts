import { describe, expect, it } from 'vitest';
import { range, sum, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { backtestForecasts } from './accuracy.js';
import { Forecaster } from './forecaster.js';
import { phasesOf } from './phases.js';
import { priceResponse } from './price-response.js';
import { withoutRetries } from './service.js';

const TODAY = 20_000;
const seen = (changes = {}) => ({
  market: 'flex',
  time: 0,
  size: 1,
  length: 1,
  price: 100,
  outcome: 'sold',
  ...changes,
});

/** Requests come at leads that are exponential with a mean of 20 days. */
function service(day, random, means = { flex: 40 }, vary = (_observation, _lead) => ({})) {
  const observations = Object.entries(means).flatMap(([market, mean]) =>
    range(0, random.poisson(mean)).map(() => {
      const lead = random.exponential(1 / 20);
      const observation = seen({ market, time: day + 1 - lead });
      return { ...observation, ...vary(observation, lead) };
    }),
  );
  return { day, closes: day + 1, observations: observations.sort((a, b) => a.time - b.time) };
}

const empty = (day) => ({ day, closes: day + 1, observations: [] });
const requestsIn = (forecast, market = 'flex') => forecast.markets.find((one) => one.market === market).requests;
const mean = (values) => sum(values) / values.length;

/** The mean forecast for a week of services that are so far off that all their demand is still to come. */
function wholeDemand(history, market = 'flex', first = TODAY + 200) {
  const forecasts = new Forecaster(history, TODAY).forecast(range(first, first + 7).map(empty));
  return mean(forecasts.map((forecast) => requestsIn(forecast, market)));
}

describe('demand hidden by closures', () => {
  /** The saver fare closes once 30 are sold, so the busiest services hide the most. */
  function censored(seed) {
    const random = new Random(seed);
    return range(TODAY - 70, TODAY).map((day) => {
      const full = service(day, random, { saver: 50, flex: 40 });
      const from = full.observations.filter(({ market }) => market === 'saver')[29]?.time ?? Infinity;
      const observations = full.observations.filter(({ market, time }) => market === 'flex' || time <= from);
      return { ...full, observations, closures: from < Infinity ? [{ market: 'saver', from, to: full.closes }] : [] };
    });
  }

  it.each([1, 2, 3])('is recovered within 8 percent where sales alone are 40 short (seed %i)', (seed) => {
    const history = censored(seed);
    expect(Math.abs(wholeDemand(history, 'saver') / 50 - 1)).toBeLessThan(0.08);
    expect(
      wholeDemand(
        history.map((one) => ({ ...one, closures: [] })),
        'saver',
      ),
    ).toBeLessThan(31);
  });

  it('does not count a refusal during a closure on top of the estimate for it', () => {
    const history = censored(1);
    const probed = history.map((one) => ({
      ...one,
      observations: [
        ...one.observations,
        ...one.closures.map(({ from }) => seen({ market: 'saver', time: from + 1e-3, outcome: 'unmet' })),
      ],
    }));
    expect(wholeDemand(probed, 'saver')).toBeCloseTo(wholeDemand(history, 'saver'), 6);
  });

  it('does not take a rush in the only minute of sales for the rate of a whole day', () => {
    const rushed = (day) => ({
      day,
      opens: day + 0.999,
      closes: day + 1,
      observations: range(0, 5).map(() => seen({ time: day + 0.9995 })),
    });
    expect(wholeDemand(range(TODAY - 21, TODAY).map(rushed))).toBeLessThan(60);
  });

  it('allows for services that went on sale late', () => {
    const random = new Random(6);
    const history = range(TODAY - 70, TODAY).map((day) => {
      const full = service(day, random);
      const opens = day % 2 ? full.closes - 14 : -Infinity;
      return { ...full, opens, observations: full.observations.filter(({ time }) => time >= opens) };
    });
    expect(Math.abs(wholeDemand(history) / 40 - 1)).toBeLessThan(0.08);
  });
});

describe('retries', () => {
  const unmet = (shopper, time) => seen({ shopper, time, outcome: 'unmet' });

  it('count once, and not at all beside a sale', () => {
    const tries = [unmet('a', 1), unmet('a', 1.1), unmet('a', 3), unmet('b', 1), seen({ shopper: 'b', time: 2 })];
    expect(withoutRetries(tries)).toEqual([tries[0], tries[4]]);
  });

  it('are not confused with a later visit, a second sale or nameless shoppers', () => {
    const apart = [
      unmet('a', 1),
      unmet('a', 9),
      seen({ shopper: 'b' }),
      seen({ shopper: 'b' }),
      unmet(undefined, 1),
      unmet(undefined, 1),
    ];
    expect(withoutRetries(apart)).toEqual(apart);
  });
});

describe('a forecast', () => {
  const season = (day) => 1 + 0.5 * Math.sin((2 * Math.PI * day) / 364);
  const truth = (day) => 30 * season(day) * (day % 7 === 0 ? 2 : 1) * 1.2 ** ((day - TODAY) / 364);
  const random = new Random(7);
  const twoYears = range(TODAY - 728, TODAY + 60).map((day) => service(day, random, { flex: truth(day) }));

  it('follows weekday, season and trend', () => {
    const days = range(TODAY + 150, TODAY + 300);
    const forecasts = new Forecaster(twoYears, TODAY).forecast(days.map(empty));
    const ratios = forecasts.map((forecast, at) => requestsIn(forecast) / truth(days[at]));
    expect(forecasts[0].basis).toBe('last-year');
    expect(forecasts[0].trend).toBeCloseTo(1.2, 1);
    expect(mean(ratios)).toBeCloseTo(1, 1);
    expect(mean(ratios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(0.1);
  });

  it('beats the same time last year at every horizon', () => {
    const accuracy = backtestForecasts(twoYears, TODAY);
    expect(accuracy.map(({ daysAhead }) => daysAhead)).toEqual([7, 28, 91]);
    for (const { error, lastYearError, bias } of accuracy) {
      expect(error).toBeLessThan(0.9 * lastYearError);
      expect(Math.abs(bias)).toBeLessThan(0.08);
    }
  });

  it('is unmoved by anything that happens later', () => {
    const altered = twoYears.map((one) => ({
      ...one,
      observations: one.observations.flatMap((observation) =>
        observation.time < TODAY
          ? { ...observation, cancelledAt: TODAY + 0.1 }
          : [observation, { ...observation, price: 1 }],
      ),
    }));
    const forecastOf = (history) => new Forecaster(history, TODAY).forecast(history.slice(-60));
    expect(forecastOf(altered)).toEqual(forecastOf(twoYears));
  });

  it('gives what is still to come, its curve and its party sizes', () => {
    const history = range(TODAY - 70, TODAY).map((day) =>
      service(day, random, { flex: 200 }, () => ({ size: random.uniform() < 0.25 ? 3 : 1 })),
    );
    const [
      {
        markets: [{ requests, curve, partySizes }],
      },
    ] = new Forecaster(history, TODAY).forecast([{ ...empty(TODAY + 13), opens: TODAY }]);
    expect(requests / (200 * (1 - Math.exp(-14 / 20)))).toBeCloseTo(1, 1);
    expect(sum(curve.slice(7))).toBeCloseTo((1 - Math.exp(-7 / 20)) / (1 - Math.exp(-14 / 20)), 1);
    expect(partySizes.map((share) => Math.round(20 * share) / 20)).toEqual([0.75, 0, 0.25]);
  });

  it('learns that a good start means a good day, and how far it errs', () => {
    const history = range(TODAY - 300, TODAY).map((day) => service(day, random, { flex: 40 + 120 * random.uniform() }));
    const [quiet, busy] = new Forecaster(history, TODAY).forecast(
      [50, 150].map((flex) => service(TODAY + 13, random, { flex })),
    );
    expect(requestsIn(busy) / requestsIn(quiet)).toBeGreaterThan(1.8);
    expect(busy.uncertainty.dispersion).toBeGreaterThan(8);
  });

  it('is not made before any service has finished, or after sales close', () => {
    expect(new Forecaster([service(TODAY + 5, random)], TODAY).forecast([empty(TODAY + 12)])).toEqual([undefined]);
    expect(new Forecaster(twoYears, TODAY).forecast([empty(TODAY - 1)])).toEqual([undefined]);
  });
});

describe('cancellations', () => {
  const random = new Random(8);
  const history = range(TODAY - 200, TODAY + 60).map((day) =>
    service(day, random, { flex: 40 }, ({ time }, lead) => {
      const segment = random.uniform() < 0.5 ? 'tours' : 'firms';
      const after = random.exponential(segment === 'tours' ? 0.02 : 0.005);
      const noShow = random.uniform() < (segment === 'tours' ? 0.08 : 0.02);
      return { segment, cancelledAt: after < lead ? time + after : noShow ? day + 1 : undefined };
    }),
  );
  const { cancellations } = new Forecaster(history, TODAY);

  it('depend on the segment and the time left, with bookings that still stand counted fairly', () => {
    expect(cancellations.kept('tours', 40)).toBeCloseTo(0.92 * Math.exp(-0.8), 1);
    expect(cancellations.kept('firms', 40)).toBeCloseTo(0.98 * Math.exp(-0.2), 1);
    expect(cancellations.kept('tours', 40, 5)).toBeCloseTo(0.92 * Math.exp(-0.1), 1);
  });

  it('are told apart from no-shows, and rise with the lead', () => {
    const [sameDay, , , , month] = cancellations.byLead();
    expect(sameDay.noShow).toBeCloseTo(0.05, 1);
    expect(sameDay.cancellation).toBeLessThan(0.03);
    expect(month.cancellation).toBeCloseTo(0.23, 1);
  });

  it('can be drawn with the same chances', () => {
    const draws = range(0, 1000).map((draw) => cancellations.sample('tours', 40, draw / 1000));
    expect(draws.filter((left) => left === undefined).length / 1000).toBeCloseTo(cancellations.kept('tours', 40), 2);
    expect(Math.max(...draws.map((left) => left ?? 0))).toBeLessThanOrEqual(40);
  });
});

describe('the response to price', () => {
  function responseWhen(sell) {
    const random = new Random(9);
    const history = range(TODAY - 200, TODAY).map((day) => {
      const { flex, price } = sell(random.uniform(), random);
      return service(day, random, { flex }, () => ({ price: price() }));
    });
    return priceResponse(new Forecaster(history, TODAY).almanac.completed);
  }

  it('is measured where posted prices varied', () => {
    const { estimate } = responseWhen((u) => ({ flex: 40 * (0.7 + 0.6 * u) ** -1.5, price: () => 70 + 60 * u }));
    expect(estimate.low).toBeLessThan(-1.5);
    expect(estimate.high).toBeGreaterThan(-1.5);
    expect(estimate.high - estimate.low).toBeLessThan(0.4);
  });

  it.each([
    ['never changed', () => ({ flex: 40, price: () => 100 }), /Too few/],
    ['hardly changed', (u) => ({ flex: 40, price: () => 100 + u }), /too little/],
    ['followed demand', (u) => ({ flex: 20 + 40 * u, price: () => 70 + 60 * u }), /followed demand/],
    [
      'differed from buyer to buyer',
      (u, random) => ({ flex: 60 - 40 * u, price: () => 70 + 60 * u + random.uniform() }),
      /Too few/,
    ],
  ])('is not claimed where prices %s', (_, sell, reason) => {
    expect(responseWhen(sell)).toEqual({ explanation: expect.stringMatching(reason) });
  });
});

it('keeps every total when there are too many changes of rate for a phase each', () => {
  const flows = range(1, 400).map((closes) => ({ requests: closes, curve: [0.2, 0.8], opens: closes / 3, closes }));
  const phases = phasesOf(flows, 1);
  expect(phases.length).toBeLessThanOrEqual(120);
  flows.forEach(({ requests }, product) => {
    const total = sumBy(
      phases.entries(),
      ([at, { end, rates }]) => rates[product] * (end - (phases[at - 1]?.end ?? 0)),
    );
    expect(total).toBeCloseTo(requests, 6);
  });
});
