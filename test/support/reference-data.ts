import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Third-party benchmarks, timetables and bookings, which are not part of the project. */
export const referenceDirectory = resolve(process.env.BERTH_REFERENCE_DATA ?? '../shared/data');

export const referencePath = (name: string) => join(referenceDirectory, name);

export const referenceJson = (name: string) => JSON.parse(readFileSync(referencePath(name), 'utf8'));
