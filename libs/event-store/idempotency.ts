import { DAY, isoTime } from '#libs/common/clock';
import { InputError } from '#libs/common/input-error';
import { keyedHash } from '#libs/common/keyed-hash';
import type { Sql } from './database.js';
import { insertInto } from './rows.js';

/** Longer than any hold, so that a retry can never make a second one. */
const RETENTION = 30 * DAY;

export interface Idempotency {
  readonly key: string;
  readonly fingerprint: string;
}

export interface IdempotencyRecord extends Idempotency {
  readonly answer: unknown;
  readonly at: string;
}

export class KeyReusedError extends InputError {
  constructor() {
    super('idempotencyKey', 'was already used for a different request');
  }
}

/** The fingerprint is keyed, because a request may hold a name that is later erased. */
export function idempotencyOf(secret: string, channel: string, key: string, request: unknown): Idempotency {
  return { key: `${channel}\n${key}`, fingerprint: keyedHash(secret, JSON.stringify(request)) };
}

export async function findRecords(sql: Sql, keys: readonly string[]): Promise<Map<string, IdempotencyRecord>> {
  if (keys.length === 0) return new Map();
  // Not prepared: a plan made while the table was empty would go on scanning it as it grew.
  const { rows } = await sql.query<IdempotencyRecord>('SELECT * FROM idempotency_record WHERE key = ANY ($1)', [keys]);
  return new Map(rows.map((record) => [record.key, record]));
}

export const insertRecords = insertInto<IdempotencyRecord>('idempotency_record', {
  key: 'text',
  fingerprint: 'text',
  answer: 'json',
  at: 'timestamptz',
});

export async function forgetOldRecords(sql: Sql, now: number): Promise<void> {
  await sql.query('DELETE FROM idempotency_record WHERE at < $1', [isoTime(now - RETENTION)]);
}
