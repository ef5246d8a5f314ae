import { LRUCache } from 'lru-cache';
import { type DataSource, IsNull, MoreThan } from 'typeorm';
import type { Clock } from '#libs/common/clock';
import type { Signals } from '#libs/event-store/signals';
import { apiKeyEntity, sessionEntity, userEntity } from './entities.js';
import { DIRECT, type Principal } from './roles.js';
import { ACCESS_SIGNAL, hashToken } from './secrets.js';

export interface Credential {
  readonly kind: 'key' | 'session';
  readonly token: string;
}

/** Changes are signalled at once. This bounds how long one can go unnoticed if the signal is lost. */
const CACHE_LIFE = 10_000;

const ADMIN_KEY: Principal = {
  name: 'BERTH_ADMIN_KEY',
  role: 'ADMINISTRATOR',
  actor: 'key:BERTH_ADMIN_KEY',
  channel: DIRECT,
};

export class Authenticator {
  private readonly known = new LRUCache<string, Principal>({ max: 10_000, ttl: CACHE_LIFE });
  private readonly adminKeyHash?: string;
  private changes = 0;

  constructor(
    private readonly orm: DataSource,
    signals: Signals,
    private readonly clock: Clock,
    adminKey?: string,
  ) {
    this.adminKeyHash = adminKey && hashToken(adminKey);
    signals.listen(ACCESS_SIGNAL, () => {
      this.changes++;
      this.known.clear();
    });
  }

  async identify({ kind, token }: Credential): Promise<Principal | undefined> {
    const hash = hashToken(token);
    if (kind === 'key' && hash === this.adminKeyHash) return ADMIN_KEY;
    const cached = this.known.get(kind + hash);
    if (cached) return cached;
    const { changes } = this;
    const principal = await (kind === 'key' ? this.byKey(hash) : this.bySession(hash));
    if (principal && changes === this.changes) this.known.set(kind + hash, principal);
    return principal;
  }

  private async byKey(secretHash: string): Promise<Principal | undefined> {
    const key = await this.orm.manager.findOneBy(apiKeyEntity, { secretHash, revokedAt: IsNull() });
    if (!key) return undefined;
    const { name, role, channel } = key;
    return { name, role, actor: `key:${name}`, channel, onlyChannel: role === 'CHANNEL' ? channel : undefined };
  }

  private async bySession(tokenHash: string): Promise<Principal | undefined> {
    const session = await this.orm.manager.findOneBy(sessionEntity, {
      tokenHash,
      expiresAt: MoreThan(new Date(this.clock())),
    });
    const user = session && (await this.orm.manager.findOneBy(userEntity, { id: session.userId, disabled: false }));
    return user ? { name: user.username, role: user.role, actor: `user:${user.username}`, channel: DIRECT } : undefined;
  }
}
