import { Controller, Get, ServiceUnavailableException } from '@nestjs/common';
import { Database } from '#libs/event-store/database';

@Controller('health')
export class HealthController {
  constructor(private readonly database: Database) {}

  /** The process is answering. */
  @Get('live')
  live() {
    return { status: 'live' };
  }

  /** It can sell. */
  @Get('ready')
  async ready() {
    await this.database.pool.query('SELECT 1').catch(() => {
      throw new ServiceUnavailableException('The database is out of reach.');
    });
    return { status: 'ready' };
  }
}
