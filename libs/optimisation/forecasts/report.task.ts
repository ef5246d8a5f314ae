import { DAY } from '#libs/common/clock';
import { reportOn } from '#libs/forecasting/accuracy';
import { dailyArrivals } from '#libs/forecasting/stays';
import { type PackedHistory, servicesOf } from '../history/packed-record.js';
import { defineTask } from '../threads/task.js';
import type { PropertyHistory } from './property-history.js';

export const task = defineTask(import.meta.url, (input: { history: PackedHistory; now: number } | PropertyHistory) =>
  'stays' in input
    ? reportOn(dailyArrivals(input.stays, input.today), input.today)
    : reportOn(servicesOf(input.history, []), input.now / DAY),
);
