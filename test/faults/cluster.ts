import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { EmbeddedPostgres } from '#libs/event-store/embedded-postgres';
import { launch } from '../support/process.js';

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port as number;
}

/** ReadyForQuery with the status "idle", in Postgres's protocol. */
const OUT_OF_TRANSACTION = 'Z\0\0\0\x05I';

/** Stands between Berth and Postgres, at an address that outlasts restarts, and cuts connections when told to. */
class Wire {
  target: URL;
  commitsToCut = 0;
  commitsCut = 0;
  readonly sockets = new Set<ReturnType<typeof connect>>();

  readonly server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: Number(this.target.port), host: '127.0.0.1', noDelay: true });
    let selling = false;
    this.sockets.add(near);
    near.on('data', (chunk) => {
      far.write(chunk);
      selling ||= this.commitsToCut > 0 && chunk.includes('Booked');
    });
    far.on('data', (chunk) => {
      const ended = selling && chunk.includes(OUT_OF_TRANSACTION);
      if (ended) selling = false;
      if (!ended || this.commitsToCut === 0 || chunk.includes('ROLLBACK')) return near.write(chunk);
      // This reply says that a sale is durable, and it is the message that is lost.
      this.commitsToCut--;
      this.commitsCut++;
      near.destroy();
    });
    near.on('error', () => {}).on('close', () => (this.sockets.delete(near), far.destroy()));
    far.on('error', () => {}).on('close', () => near.destroy());
  });
}

/** Berth's processes, their Postgres and a webhook receiver, all on loopback, with ways to break each. */
export async function startCluster({ apis, workers }) {
  const directory = mkdtempSync(join(tmpdir(), 'berth-faults-'));
  const postgres = new EmbeddedPostgres(directory);
  const wire = new Wire();
  wire.target = new URL(await postgres.start());
  onTestFinished(async () => {
    await postgres.stop();
    for (const path of [postgres.home, directory]) rmSync(path, { recursive: true, force: true });
  });
  const databaseUrl = Object.assign(new URL(wire.target), { port: await listen(wire.server) }).href;

  const delivered = new Set<string>();
  const receiver = createHttpServer((request, response) => {
    // A delivery that was cut short has not been made.
    json(request).then(
      ({ type, data }) => (delivered.add(`${type} ${data.bookingId}/${data.position}`), response.end()),
      () => {},
    );
  });
  const webhookUrl = `http://127.0.0.1:${await listen(receiver)}/`;

  const env = {
    DATABASE_URL: databaseUrl,
    BERTH_WEBHOOK_NETWORKS: '127.0.0.1/32',
    BERTH_LOG_LEVEL: 'error',
    BERTH_RATE_LIMIT: '0',
  };
  const roles = [...Array(apis).fill(['serve', '--no-worker']), ...Array(workers).fill(['worker'])];
  const processes = await Promise.all(roles.map((args) => launch(args, env)));
  const restart = async (index: number, signal: NodeJS.Signals) => {
    await processes[index].stop(signal);
    processes[index] = await launch(roles[index], env);
  };

  const faults = {
    'lose replies to commits': async () => void (wire.commitsToCut += 10),
    'kill an API process': (random) => restart(random.below(apis), 'SIGKILL'),
    'drop every connection': async () => wire.sockets.forEach((socket) => socket.destroy()),
    'kill a worker': (random) => restart(apis + random.below(workers), 'SIGKILL'),
    async 'crash Postgres'() {
      // SIGQUIT is Postgres's immediate shutdown: nothing is flushed, and the next start recovers from its log.
      const pidFile = join(postgres.home, 'cluster/postmaster.pid');
      process.kill(parseInt(readFileSync(pidFile, 'utf8')), 'SIGQUIT');
      while (existsSync(pidFile)) await sleep(50);
      wire.target = new URL(await postgres.start());
    },
    'stop an API process': (random) => restart(random.below(apis), 'SIGTERM'),
  };
  return {
    wire,
    databaseUrl,
    webhookUrl,
    delivered,
    faults,
    apiUrls: () => processes.slice(0, apis).map(({ url }) => url),
  };
}
