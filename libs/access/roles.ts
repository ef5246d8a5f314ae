export const ROLES = ['ADMINISTRATOR', 'REVENUE_MANAGER', 'AGENT', 'READ_ONLY', 'CHANNEL'] as const;
export type Role = (typeof ROLES)[number];

export type Permission = 'SHOP' | 'SELL' | 'READ' | 'OPERATE' | 'MANAGE_REVENUE' | 'MANAGE_INVENTORY' | 'ADMINISTER';

export const PERMISSIONS: Record<Role, readonly Permission[]> = {
  ADMINISTRATOR: ['SHOP', 'SELL', 'READ', 'OPERATE', 'MANAGE_REVENUE', 'MANAGE_INVENTORY', 'ADMINISTER'],
  REVENUE_MANAGER: ['SHOP', 'READ', 'MANAGE_REVENUE', 'MANAGE_INVENTORY'],
  AGENT: ['SHOP', 'SELL', 'READ', 'OPERATE'],
  READ_ONLY: ['SHOP', 'READ'],
  CHANNEL: ['SHOP', 'SELL'],
};

/** The channel of everything that staff, and keys with a staff role, sell. */
export const DIRECT = 'direct';

/** Whoever is behind a request. */
export interface Principal {
  readonly name: string;
  readonly role: Role;
  readonly actor: string;
  readonly channel: string;
  /** Set for a channel, which sees only its own bookings. */
  readonly onlyChannel?: string;
}
