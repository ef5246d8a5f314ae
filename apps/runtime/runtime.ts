import { destination, type Logger, pino } from 'pino';
import { accessEntities } from '#libs/access/entities';
import type { Clock } from '#libs/common/clock';
import { isDataException } from '#libs/common/data-exception';
import { InputError } from '#libs/common/input-error';
import { Database } from '#libs/event-store/database';
import { EmbeddedPostgres } from '#libs/event-store/embedded-postgres';
import { createServices, type Services } from './services.js';
import type { Settings } from './settings.js';

/** What every Berth process has: the database and the services on it. Parts that start later add to `onClose`. */
export class Runtime {
  private constructor(
    readonly settings: Settings,
    readonly logger: Logger,
    readonly services: Services,
    private readonly closers: (() => Promise<unknown>)[],
  ) {}

  static async open(settings: Settings, clock: Clock = Date.now): Promise<Runtime> {
    const logger = pino({ level: settings.BERTH_LOG_LEVEL, serializers: { err: describeError } }, destination(2));
    const embedded = settings.DATABASE_URL ? undefined : embeddedIn(settings.BERTH_DATA_DIR);
    const url = settings.DATABASE_URL ?? (await (embedded as EmbeddedPostgres).start());
    const database = await Database.open(url, accessEntities, logger).catch(async (error: Error) => {
      await embedded?.stop();
      throw embedded
        ? error
        : new InputError('DATABASE_URL', `cannot be used: ${error.message || 'the connection failed'}`);
    });
    const services = createServices(database, settings, clock, logger);
    const runtime = new Runtime(settings, logger, services, [
      async () => embedded?.stop(),
      () => database.close(),
      () => services.signals.close(),
      () => services.jobs.close(),
      () => services.solvers.close(),
      () => services.demandLog.close(),
      () => services.store.drained(),
    ]);
    await services.jobs.ready();
    return runtime;
  }

  onClose(closer: () => Promise<unknown>): void {
    this.closers.push(closer);
  }

  /** In the reverse of the order of opening, and going on past a part that fails. */
  async close(): Promise<void> {
    for (let closer; (closer = this.closers.pop());) {
      await closer().catch((err: unknown) => this.logger.warn({ err }, 'A part did not close cleanly'));
    }
  }
}

function embeddedIn(directory: string): EmbeddedPostgres {
  try {
    return new EmbeddedPostgres(directory);
  } catch (error) {
    throw new InputError('BERTH_DATA_DIR', `cannot be used, and there is no DATABASE_URL: ${(error as Error).message}`);
  }
}

/** Database errors carry the values of the statement, which may be personal, so only these fields are logged. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const code = 'code' in error ? error.code : undefined;
  // A value that Postgres cannot take is quoted in its message, and so in the stack too.
  const message = isDataException(error) ? error.message.replace(/".*"/s, '"…"') : error.message;
  return { type: error.name, message, code, stack: error.stack?.replace(error.message, () => message) };
}
