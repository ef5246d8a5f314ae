import { deflateSync, inflateSync } from 'node:zlib';
import type { Service } from '#libs/forecasting/service';
import type { DemandRecord } from './demand-record.js';
import { marketName, marketNamed } from './markets.js';

/** A demand record as it is stored and passed between threads: a year of them is too much for the event loop. */
export type PackedRecord = Uint8Array;

export function packRecord(record: DemandRecord): PackedRecord {
  return deflateSync(JSON.stringify(record));
}

export function unpackRecord(packed: PackedRecord): DemandRecord {
  return JSON.parse(inflateSync(packed).toString()) as DemandRecord;
}

/** The finished departures of one line, and of a comparable line that stands in for the time before it ran. */
export interface PackedHistory {
  readonly own: readonly PackedRecord[];
  readonly like?: readonly PackedRecord[];
}

/** `labels` are the stops of the line that is to be forecast. */
export function servicesOf({ own, like = [] }: PackedHistory, labels: readonly string[]): Service[] {
  const services = own.map((packed) => unpackRecord(packed).service);
  const first = Math.min(...services.map(({ day }) => day));
  const borrowed = like.map(unpackRecord).filter(({ service }) => service.day < first);
  return [...borrowed.map((record) => movedTo(labels, record)), ...services];
}

/** A stop that both lines have stays itself. Any other becomes the one that is as far along the new line. */
function movedTo(labels: readonly string[], { service, labels: source }: DemandRecord): Service {
  const stopFor = (label: string) =>
    labels.includes(label)
      ? label
      : labels[Math.round((source.indexOf(label) * (labels.length - 1)) / (source.length - 1))];
  const moved = <T extends { market: string }>(item: T): T => {
    const [from, to, pool, family] = marketNamed(item.market);
    return { ...item, market: marketName([stopFor(from), stopFor(to), pool, family]) };
  };
  return { ...service, observations: service.observations.map(moved), closures: service.closures?.map(moved) };
}
