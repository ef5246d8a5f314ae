import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

async function onServer(statement: string) {
  const client = new pg.Client(inject('postgres' as never) as string);
  await client.connect();
  try {
    await client.query(statement);
  } finally {
    await client.end();
  }
}

/** An empty database on the test server. */
export async function createDatabase() {
  const name = `berth_${randomUUID().replaceAll('-', '')}`;
  await onServer(`CREATE DATABASE ${name}`);
  const url = new URL(inject('postgres' as never) as string);
  url.pathname = name;
  return { url: url.href, drop: () => onServer(`DROP DATABASE ${name} WITH (FORCE)`) };
}
