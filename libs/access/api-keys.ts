import { type DataSource, IsNull, MoreThan } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import type { Clock } from '#libs/common/clock';
import { code, isId, optional, orDefault } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { type Page, type PageRequest, paginate } from '#libs/common/page';
import { isUniqueViolation } from '#libs/event-store/database';
import type { Signals } from '#libs/event-store/signals';
import { type ApiKey, apiKeyEntity } from './entities.js';
import { DIRECT, ROLES } from './roles.js';
import { ACCESS_SIGNAL, hashToken, newToken } from './secrets.js';

const createInput = z.object({ name: code, role: orDefault(z.enum(ROLES), 'CHANNEL'), channel: optional(code) });

/** Keys for channels and programs. Only their hashes are stored. */
export class ApiKeys {
  constructor(
    private readonly orm: DataSource,
    private readonly signals: Signals,
    private readonly clock: Clock,
  ) {}

  /** The secret is returned this once. Keys of one channel share its bookings, which is how a key is rotated. */
  async create(raw: unknown): Promise<{ key: ApiKey; secret: string }> {
    const { name, role, ...input } = parseInput(createInput, raw);
    const channel = input.channel ?? (role === 'CHANNEL' ? name : DIRECT);
    if ((role === 'CHANNEL') === (channel === DIRECT)) {
      throw new InputError(
        'channel',
        role === 'CHANNEL' ? `"${DIRECT}" is the staff's own channel` : 'is for CHANNEL keys only',
      );
    }
    const secret = `berth_${newToken()}`;
    const key = {
      id: uuid(),
      name,
      role,
      channel,
      secretHash: hashToken(secret),
      createdAt: new Date(this.clock()),
      revokedAt: null,
    };
    await this.orm.manager.insert(apiKeyEntity, key).catch((error: unknown) => {
      throw isUniqueViolation(error) ? new InputError('name', 'is the name of a key that is in use') : error;
    });
    return { key, secret };
  }

  async revoke(id: string): Promise<ApiKey> {
    if (!isId(id) || !(await this.orm.manager.existsBy(apiKeyEntity, { id })))
      throw new InputError('apiKeyId', 'there is no such key');
    await this.orm.manager.update(apiKeyEntity, { id, revokedAt: IsNull() }, { revokedAt: new Date(this.clock()) });
    await this.signals.send(ACCESS_SIGNAL);
    return this.orm.manager.findOneByOrFail(apiKeyEntity, { id });
  }

  list(page: PageRequest): Promise<Page<ApiKey>> {
    return paginate(page, { schema: z.uuid(), of: (key: ApiKey) => key.id }, (take, after) =>
      this.orm.manager.find(apiKeyEntity, { where: after ? { id: MoreThan(after) } : {}, order: { id: 'ASC' }, take }),
    );
  }
}
