import { DAY } from '#libs/common/clock';
import { Forecaster } from '#libs/forecasting/forecaster';
import { defineTask } from '../threads/task.js';
import { type PackedHistory, type PackedRecord, servicesOf, unpackRecord } from '../history/packed-record.js';

interface LearnInput {
  readonly history: PackedHistory;
  /** Of one line, and still on sale. */
  readonly targets: readonly PackedRecord[];
  readonly now: number;
}

export const task = defineTask(import.meta.url, ({ history, targets, now }: LearnInput) => {
  const records = targets.map(unpackRecord);
  const onSale = records.map(({ service }) => service);
  return new Forecaster([...servicesOf(history, records[0].labels), ...onSale], now / DAY).forecast(onSale);
});
