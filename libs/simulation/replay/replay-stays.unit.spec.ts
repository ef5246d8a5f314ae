import { describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { replayStays, stayHindsight } from './replay-stays.js';

const START = 20_000;
const FROM = START + 84;
const TO = FROM + 42;

/** Cheap stays book first and could fill the house twice over. Dear ones come in the last week. */
function requests(seed, cancelling = 0.2) {
  const random = new Random(seed);
  return range(START, TO).flatMap((arrival) =>
    range(0, random.poisson(12)).map(() => {
      const dear = random.uniform() < 0.35;
      const nights = 1 + random.below(3);
      const bookedAt = arrival + 0.5 - (dear ? random.below(7) : 10 + random.below(30));
      const cancelledAt =
        random.uniform() < cancelling ? bookedAt + Math.sqrt(random.uniform()) * (arrival + 0.5 - bookedAt) : undefined;
      const total = nights * ((dear ? 150 : 50) + random.below(20));
      return { arrival, nights, pool: 0, rooms: 1, total, bookedAt, outcome: 'sold', cancelledAt };
    }),
  );
}

const hotel = (stays, size = 10, more = {}) => ({
  stays,
  sections: [{ code: 'R', pool: 'R', size, ...more }],
  period: { from: FROM, to: TO },
});
const sell = (scenario, name) => replayStays(scenario, { name }, { seed: 1 });
const stays = requests(1);

describe('a replay of stays', () => {
  it('holds a cancelled room until it is given up, and earns nothing from it', () => {
    const stay = (bookedAt, total, cancelledAt?) => ({
      arrival: FROM,
      nights: 2,
      pool: 0,
      rooms: 1,
      total,
      bookedAt,
      outcome: 'sold',
      cancelledAt,
    });
    const scenario = hotel(
      [
        stay(FROM - 9, 500, FROM - 5),
        stay(FROM - 6, 400),
        stay(FROM - 5, 100),
        { ...stay(FROM - 20, 900), arrival: FROM - 1 },
      ],
      1,
    );
    const { run, measures } = sell(scenario, 'first-come');
    expect(run.outcomes).toEqual(['placed', 'full', 'placed']);
    expect(measures).toMatchObject({ revenue: 100, accepted: 2, refused: 1, cancelled: 1, turnedAway: 0 });
    expect(stayHindsight(scenario)).toBe(400);
  });

  it.each(['expected-value', 'dlp', 'lagrangian'])('earns between first come and hindsight under %s', (name) => {
    const { revenue } = sell(hotel(stays), name).measures;
    expect(revenue).toBeGreaterThan(1.25 * sell(hotel(stays), 'first-come').measures.revenue);
    expect(revenue).toBeLessThan(stayHindsight(hotel(stays)));
  });

  it.each(['auto', 'irt'])('decides the past the same under %s, whatever the future brings', (name) => {
    const cut = FROM + 10.25;
    const past = stays.filter(({ bookedAt }) => bookedAt < cut);
    const otherFuture = [
      ...past.map((stay) =>
        stay.cancelledAt < cut || stay.arrival + 1 < cut
          ? stay
          : { ...stay, cancelledAt: stay.cancelledAt ? undefined : cut },
      ),
      ...requests(2).flatMap((stay) => (stay.bookedAt < cut ? [] : { ...stay, total: 3 * stay.total, nights: 9 })),
    ];
    const decided = past.filter(({ arrival }) => arrival >= FROM).length;
    const [real, altered] = [stays, otherFuture].map((all) => sell(hotel(all), name).run);
    expect(real.outcomes.slice(0, decided)).toContain('closed');
    expect(altered.outcomes.slice(0, decided)).toEqual(real.outcomes.slice(0, decided));
    expect(altered.verdicts.slice(0, decided)).toEqual(real.verdicts.slice(0, decided));
    expect(altered.outcomes.slice(decided)).not.toEqual(real.outcomes.slice(decided));
  });

  it('never learns whether a request that it refused would have been cancelled', () => {
    const real = sell(hotel(stays), 'expected-value').run;
    const inOrder = stays.filter(({ arrival }) => arrival >= FROM).sort((a, b) => a.bookedAt - b.bookedAt);
    const refused = new Set(inOrder.filter((_, id) => real.outcomes[id] !== 'placed'));
    const altered = stays.map((stay) => (refused.has(stay) ? { ...stay, cancelledAt: stay.bookedAt } : stay));
    expect(sell(hotel(altered), 'expected-value').run.verdicts).toEqual(real.verdicts);
  });
});

describe('auto', () => {
  it('leaves first come once past weeks show a gain, and says why', () => {
    const { picks, measures } = sell(hotel(stays), 'auto');
    expect(picks[0].policy.name).not.toBe('first-come');
    expect(picks[0].explanation).toMatch(/on \d+ past weeks it earned [\d.]+% more than first come/);
    expect(measures.revenue).toBeGreaterThan(1.25 * sell(hotel(stays), 'first-come').measures.revenue);
  });

  it('stays with first come where rooms are never short', () => {
    const { picks, measures } = sell(hotel(stays, 60), 'auto');
    expect(new Set(picks.map(({ policy }) => policy.name))).toEqual(new Set(['first-come']));
    expect(measures.refused).toBe(0);
  });
});

describe('overbooking', () => {
  const flaky = requests(3, 0.4);
  const overbooked = (cost) => hotel(flaky, 16, { overbooking: { places: 6, cost } });

  it('charges for each guest who is turned away, and takes their stay too', () => {
    const [free, costly] = [0, 1000].map((cost) => sell(overbooked(cost), 'first-come').measures);
    expect(free.turnedAway).toBeGreaterThan(10);
    expect(free.revenue - costly.revenue).toBe(1000 * free.turnedAway);
    expect(free.used).toBeLessThanOrEqual(free.capacity);
  });

  it('is used less as turning away costs more', () => {
    const [cheap, dear] = [10, 5000].map((cost) => sell(overbooked(cost), 'expected-value').measures);
    expect(dear.turnedAway).toBeLessThan(cheap.turnedAway);
    expect(cheap.revenue).toBeGreaterThan(sell(hotel(flaky), 'expected-value').measures.revenue);
  });
});
