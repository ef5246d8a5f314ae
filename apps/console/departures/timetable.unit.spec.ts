import { describe, expect, it } from 'vitest';
import { runningDays, stopsOn } from './timetable';

const stops = (...times: string[]) => times.map((time, stop) => ({ name: `S${stop}`, time }));

describe('a timetable typed into the console', () => {
  it('runs on the chosen weekdays, with both ends included', () => {
    expect(runningDays('2030-03-29', '2030-04-05', ['5', '7'])).toEqual(['2030-03-29', '2030-03-31', '2030-04-05']);
    expect(runningDays('2030-03-29', '', [])).toEqual(['2030-03-29']);
    expect(() => runningDays('2030-03-29', '2030-03-28', ['5'])).toThrow(/after the first day/);
  });

  it('carries a night train past midnight and a change of the clocks', () => {
    const times = stopsOn('2030-03-30', stops('22:00', '01:00', '06:00'), 'Europe/Paris').map(({ time }) => time);
    expect(times).toEqual([
      '2030-03-30T22:00:00.000+01:00',
      '2030-03-31T01:00:00.000+01:00',
      '2030-03-31T06:00:00.000+02:00',
    ]);
  });

  it('names a time that the clocks skip', () => {
    expect(() => stopsOn('2030-03-31', stops('01:00', '02:30'), 'Europe/Paris')).toThrow(
      expect.objectContaining({ field: 'stops[1].time' }),
    );
  });
});
