import { EntitySchema } from 'typeorm';
import type { Role } from './roles.js';

export interface User {
  id: string;
  username: string;
  role: Role;
  passwordHash: string;
  disabled: boolean;
}

export interface Session {
  tokenHash: string;
  userId: string;
  expiresAt: Date;
}

export interface ApiKey {
  id: string;
  name: string;
  role: Role;
  channel: string;
  secretHash: string;
  createdAt: Date;
  revokedAt: Date | null;
}

export const userEntity = new EntitySchema<User>({
  name: 'staff_user',
  columns: {
    id: { type: 'uuid', primary: true },
    username: { type: 'text' },
    role: { type: 'text' },
    passwordHash: { type: 'text', name: 'password_hash' },
    disabled: { type: 'boolean' },
  },
});

export const sessionEntity = new EntitySchema<Session>({
  name: 'staff_session',
  columns: {
    tokenHash: { type: 'text', name: 'token_hash', primary: true },
    userId: { type: 'uuid', name: 'user_id' },
    expiresAt: { type: 'timestamptz', name: 'expires_at' },
  },
});

export const apiKeyEntity = new EntitySchema<ApiKey>({
  name: 'api_key',
  columns: {
    id: { type: 'uuid', primary: true },
    name: { type: 'text' },
    role: { type: 'text' },
    channel: { type: 'text' },
    secretHash: { type: 'text', name: 'secret_hash' },
    createdAt: { type: 'timestamptz', name: 'created_at' },
    revokedAt: { type: 'timestamptz', name: 'revoked_at', nullable: true },
  },
});

export const accessEntities = [userEntity, sessionEntity, apiKeyEntity];
