import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { countDays, runsOn, runsWeekly, serviceDayStart, shareADay, spanOf } from './service.js';

const day = fc.integer({ min: 0, max: 60 });
const days = fc.tuple(day, day).map(([one, other]) => ({ first: Math.min(one, other), last: Math.max(one, other) }));
const weekdays = fc.array(fc.boolean(), { minLength: 7, maxLength: 7 });
const service = fc
  .tuple(fc.option(days, { nil: undefined }), weekdays, fc.uniqueArray(day))
  .map(([span, weekdays, odd]) => {
    const weekly = span && { ...span, weekdays };
    odd.sort((a, b) => a - b);
    return {
      weekly,
      added: odd.filter((each) => !runsWeekly({ weekly }, each)),
      removed: odd.filter((each) => runsWeekly({ weekly }, each)),
    };
  });

it('counts, bounds and compares service days as a walk through the calendar does', () => {
  const property = fc.property(service, service, days, (one, other, within) => {
    const running = range(within.first, within.last + 1).filter((each) => runsOn(one, each));
    expect(countDays(one, within)).toBe(running.length);
    expect(spanOf(one, within)).toEqual(running.length ? { first: running[0], last: running.at(-1) } : undefined);
    expect(shareADay(one, other)).toBe(range(0, 61).some((each) => runsOn(one, each) && runsOn(other, each)));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it.each([
  ['2025-03-29', '2025-03-29T00:00+01:00'],
  ['2025-03-30', '2025-03-29T23:00+01:00'],
  ['2025-10-26', '2025-10-26T01:00+02:00'],
])('starts the service day of %s at noon minus twelve hours', (date, start) => {
  expect(serviceDayStart(date, 'Europe/Paris')).toBe(Date.parse(start));
});
