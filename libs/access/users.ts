import { type DataSource, LessThan, MoreThan } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { type Clock, HOUR } from '#libs/common/clock';
import { isId, optional, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { type Page, type PageRequest, paginate } from '#libs/common/page';
import { isUniqueViolation } from '#libs/event-store/database';
import type { Signals } from '#libs/event-store/signals';
import { sessionEntity, type User, userEntity } from './entities.js';
import { ROLES } from './roles.js';
import { ACCESS_SIGNAL, checkPassword, hashPassword, hashToken, newToken } from './secrets.js';

export const SESSION_LENGTH = 12 * HOUR;

const username = text(100).transform((name) => name.trim().toLowerCase());
const password = z.string().min(12, 'must be at least 12 characters').max(200);
const staffRole = z.enum(ROLES).exclude(['CHANNEL'], 'CHANNEL is for keys, not for users');

const createInput = z.object({ username, role: staffRole, password });
const updateInput = z.object({
  userId: z.string(),
  role: optional(staffRole),
  password: optional(password),
  disabled: optional(z.boolean()),
});
const signInInput = z.object({ username, password: z.string().max(200) });

/** The name in a sign-in, however it was spaced or capitalised. Empty if the request is malformed. */
export const claimedName = (raw: unknown) => signInInput.safeParse(raw).data?.username ?? '';

/** Staff accounts and their sessions. */
export class Users {
  constructor(
    private readonly orm: DataSource,
    private readonly signals: Signals,
    private readonly clock: Clock,
  ) {}

  async create(raw: unknown): Promise<User> {
    const { password, ...input } = parseInput(createInput, raw);
    const user = { id: uuid(), ...input, passwordHash: await hashPassword(password), disabled: false };
    await this.orm.manager.insert(userEntity, user).catch((error: unknown) => {
      throw isUniqueViolation(error) ? new InputError('username', 'is taken') : error;
    });
    return user;
  }

  /** A new password, or disabling the user, ends their sessions. */
  async update(raw: unknown): Promise<User> {
    const { userId: id, role, password, disabled } = parseInput(updateInput, raw);
    const passwordHash = password && (await hashPassword(password));
    const updated = await this.orm.transaction(async (manager) => {
      // Locked together, so that two administrators cannot each remove the other.
      const administrators = await manager.find(userEntity, {
        where: { role: 'ADMINISTRATOR', disabled: false },
        order: { id: 'ASC' },
        lock: { mode: 'pessimistic_write' },
      });
      const before = isId(id) ? await manager.findOneBy(userEntity, { id }) : null;
      if (!before) throw new InputError('userId', 'there is no such user');
      const user = {
        ...before,
        role: role ?? before.role,
        disabled: disabled ?? before.disabled,
        passwordHash: passwordHash ?? before.passwordHash,
      };
      if (
        administrators.length === 1 &&
        administrators[0].id === id &&
        (user.disabled || user.role !== 'ADMINISTRATOR')
      ) {
        throw new InputError(user.disabled ? 'disabled' : 'role', 'this is the last administrator');
      }
      if (passwordHash || disabled) await manager.delete(sessionEntity, { userId: id });
      return manager.save(userEntity, user);
    });
    await this.signals.send(ACCESS_SIGNAL);
    return updated;
  }

  list(page: PageRequest): Promise<Page<User>> {
    return paginate(page, { schema: text(), of: (user: User) => user.username }, (take, after = '') =>
      this.orm.manager.find(userEntity, { where: { username: MoreThan(after) }, order: { username: 'ASC' }, take }),
    );
  }

  /** Makes or revives the administrator of this name, and returns a new password for it. */
  async issueAdministrator(name: string): Promise<string> {
    const password = newToken(12);
    const user = await this.orm.manager.findOneBy(userEntity, { username: parseInput(username, name, 'username') });
    const role = 'ADMINISTRATOR';
    await (user
      ? this.update({ id: user.id, role, password, disabled: false })
      : this.create({ username: name, role, password }));
    return password;
  }

  /** On an installation with no users, makes an administrator and returns its password. */
  async createFirst(name: string): Promise<string | undefined> {
    if (await this.orm.manager.exists(userEntity)) return undefined;
    const password = newToken(12);
    try {
      await this.create({ username: name, role: 'ADMINISTRATOR', password });
      return password;
    } catch (error) {
      // Another process that started at the same moment got there first.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** Returns the session's token, or undefined if the name or password is wrong. */
  async signIn(raw: unknown): Promise<string | undefined> {
    const { username, password } = parseInput(signInInput, raw);
    const user = await this.orm.manager.findOneBy(userEntity, { username, disabled: false });
    if (!(await checkPassword(password, user?.passwordHash)) || !user) return undefined;
    const token = newToken();
    await this.orm.manager.delete(sessionEntity, { expiresAt: LessThan(new Date(this.clock())) });
    await this.orm.manager.insert(sessionEntity, {
      tokenHash: hashToken(token),
      userId: user.id,
      expiresAt: new Date(this.clock() + SESSION_LENGTH),
    });
    return token;
  }

  async signOut(token: string): Promise<void> {
    await this.orm.manager.delete(sessionEntity, { tokenHash: hashToken(token) });
    await this.signals.send(ACCESS_SIGNAL);
  }
}
