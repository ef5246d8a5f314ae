import { defineTask } from '../threads/task.js';
import { demandRecordOf } from './demand-record.js';
import { packRecord } from './packed-record.js';

export const task = defineTask(import.meta.url, (log: Parameters<typeof demandRecordOf>[0]) =>
  packRecord(demandRecordOf(log)),
);
