import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import type { Database } from './database.js';

const RECONNECT_DELAY = 500;

/**
 * Messages to every process, over LISTEN and NOTIFY. They are lost while the connection is down, so each listener is
 * also called, with no payload, whenever it is made again.
 */
export class Signals {
  private readonly listeners = new EventEmitter<Record<string, [payload?: string]>>().setMaxListeners(0);
  private client?: pg.Client;
  private connecting?: Promise<void>;
  private closed = false;

  constructor(private readonly database: Database) {}

  /** Returns the function that stops listening. */
  listen(signal: string, listener: (payload?: string) => void): () => void {
    if (this.listeners.listenerCount(signal) === 0 && this.client) {
      // If this fails, the connection is going down, and the next one subscribes afresh.
      this.subscribe(this.client, [signal]).catch(() => undefined);
    }
    this.listeners.on(signal, listener);
    this.connecting ??= this.stayConnected();
    return () => this.listeners.off(signal, listener);
  }

  /** Listeners in this process hear it before the call returns, and again with everyone else. */
  async send(signal: string, payload = ''): Promise<void> {
    this.listeners.emit(signal, payload);
    await this.database.pool.query('SELECT pg_notify($1, $2)', [signal, payload]);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.client?.end();
    await this.connecting;
  }

  private async stayConnected(): Promise<void> {
    while (!this.closed) {
      const client = this.database.dedicatedClient();
      const ended = new Promise((resolve) => client.once('end', resolve).once('error', resolve));
      client.on('notification', ({ channel, payload }) => this.listeners.emit(channel, payload));
      try {
        await client.connect();
        this.client = client;
        await this.subscribe(client, this.listeners.eventNames() as string[]);
        if (!this.closed) await ended;
      } catch {
        await sleep(RECONNECT_DELAY);
      }
      this.client = undefined;
      await client.end();
    }
  }

  private async subscribe(client: pg.Client, signals: readonly string[]): Promise<void> {
    await client.query(signals.map((signal) => `LISTEN ${client.escapeIdentifier(signal)}`).join('; '));
    for (const signal of signals) this.listeners.emit(signal);
  }
}
