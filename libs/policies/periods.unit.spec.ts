import { describe, expect, it } from 'vitest';
import { sum } from '#libs/common/arrays';
import { DemandClock } from './demand-clock.js';
import { expectedDemand } from './demand.js';
import { cutIntoPeriods, cutIntoPhases } from './periods.js';
import { evenSchedule } from './schedule.js';

const calendar = {
  arrivals: 'poisson',
  phases: [
    { end: 10, rates: [1, 0.5] },
    { end: 12, rates: [0, 0] },
    { end: 12.5, rates: [0, 40] },
  ],
};
const periods = { arrivals: 'periods', phases: [{ end: 3, rates: [0.9] }] };

describe('cutting demand', () => {
  it('keeps the means, with no period likelier than asked', () => {
    const { demand } = cutIntoPeriods(calendar, 2.5, 0.2);
    expect([...expectedDemand(demand, 0)]).toEqual([expect.closeTo(7.5), expect.closeTo(23.75)]);
    for (const { rates } of demand.phases) expect(sum(rates)).toBeLessThanOrEqual(0.2 + 1e-12);
  });

  it('maps times to periods and back', () => {
    const cut = cutIntoPeriods(calendar, 2.5);
    for (let period = 0; period <= cut.count; period++) expect(cut.periodAt(cut.startOf(period))).toBe(period);
    expect([cut.startOf(0), cut.startOf(cut.count), cutIntoPeriods(calendar, 13).count]).toEqual([2.5, 12.5, 0]);
  });

  it('leaves periods whole', () => {
    expect(cutIntoPeriods(periods, 1).demand.phases).toEqual([{ end: 2, rates: [0.9] }]);
    expect(cutIntoPhases(periods, 50).phases.map(({ end }) => end)).toEqual([1, 2, 3]);
    expect(evenSchedule(periods, 5)).toEqual([1, 2]);
  });

  it('cuts busy phases finer', () => {
    const ends = cutIntoPhases(calendar, 7).phases.map(({ end }) => end);
    expect(ends).toEqual([10 / 3, 20 / 3, 10, 12, 12.125, 12.25, 12.375, 12.5]);
  });
});

it('tells the time by the requests to come', () => {
  const clock = new DemandClock(calendar);
  expect([0, 4, 11, 12.25, 99].map((time) => clock.toCome(time))).toEqual([35, 29, 20, 10, 0]);
  expect([99, 29, 20, 10, 0].map((toCome) => clock.timeWhen(toCome))).toEqual([0, 4, 12, 12.25, 12.5]);
});
