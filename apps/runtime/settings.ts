import { z } from 'zod';
import { isNetwork } from '#libs/channels/webhooks/target-policy';
import { parseInput } from '#libs/common/input-error';

/** Zero is no limit. */
const perMinute = z.coerce.number<string>().int().min(0);

const environment = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: z.coerce.number<string>().int().min(0).max(65_535).default(4000),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'must start with postgres://')
    .optional(),
  BERTH_DATA_DIR: z.string().default('.berth'),
  BERTH_ADMIN_KEY: z.string().regex(/^\S+$/, 'must not contain spaces').optional(),
  BERTH_LOG_LEVEL: z.enum(['error', 'warn', 'info', 'debug', 'silent']).default('warn'),
  BERTH_SOLVER_DEADLINE_MS: z.coerce.number<string>().int().min(0).max(60_000).default(2000),
  BERTH_RATE_LIMIT: perMinute.default(6000),
  BERTH_ADMIN_RATE_LIMIT: perMinute.default(0),
  BERTH_WEBHOOK_NETWORKS: z
    .string()
    .transform((list) => list.split(',').map((network) => network.trim()))
    .refine((list) => list.every(isNetwork), 'must be networks between commas, such as 10.20.0.0/16,127.0.0.1/32')
    .default([]),
  BERTH_TRUST_PROXY: z.stringbool().default(false),
});

export type Settings = z.output<typeof environment>;

/** An empty variable counts as one that is not set. */
export function readSettings(variables: NodeJS.ProcessEnv = process.env): Settings {
  return parseInput(environment, Object.fromEntries(Object.entries(variables).filter(([, value]) => value)));
}
