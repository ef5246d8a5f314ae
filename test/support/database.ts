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
  const allowConnections = async (allowed: boolean) => {
    await onServer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS ${allowed}`);
    if (!allowed) await onServer(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`);
  };
  return { url: url.href, allowConnections, drop: () => onServer(`DROP DATABASE ${name} WITH (FORCE)`) };
}
