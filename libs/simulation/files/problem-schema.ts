import { z } from 'zod';
import { seatPlanSchema } from '#libs/inventory/seat-plan';
import { MOST } from './problem-limits.js';

const name = z.string().min(1).max(200);
const requests = z.number().min(0).max(1e9);
const units = z.int().min(1).max(10_000);

const resource = z.strictObject({ name, capacity: z.int().min(0).max(1e9) });

const section = z.strictObject({
  code: name,
  size: z.int().min(1).max(5000).describe('Its seats or rooms'),
  pool: name.default('standard').describe('The travel class, room type or price zone'),
  plan: seatPlanSchema.optional().describe('Rows and benches. Without it, the places are one bench'),
  spacing: z.int().min(0).max(100).optional().describe('Parties sit side by side, this many seats apart'),
  overbooking: z
    .strictObject({ places: z.int().min(0), cost: z.number().min(0).max(1e12) })
    .optional()
    .describe('So many places of the size do not exist, and each that stays sold costs this on each leg or night'),
});

const inventory = z.strictObject({
  name,
  kind: z.enum(['departure', 'property', 'show']).default('departure'),
  assignment: z.enum(['SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED']).default('SEAT_AT_BOOKING'),
  stops: z.array(name).min(2).max(1000).default(['start', 'end']).describe('Stations or dates, in order'),
  sections: z.array(section).min(1).max(200).describe('Coaches, room types or blocks. A party stays in one'),
});

const trip = z.strictObject({
  inventory: name,
  from: name.optional().describe('The first stop by default'),
  to: name.optional().describe('The last stop by default'),
  pool: name.optional().describe("The first section's pool by default"),
});

const product = z.strictObject({
  name,
  fare: z.number().min(0).max(1e12).describe('For the whole party'),
  demand: z
    .union([requests, z.array(requests)], 'must be a number from 0 to 10^9, or a list with one for each phase')
    .describe('Expected requests: in each phase, or in all and spread evenly over time'),
  range: z
    .strictObject({ low: requests, high: requests })
    .refine(({ low, high }) => low <= high, 'has a low above its high')
    .optional()
    .describe('A low and a high guess of all its requests, for robust controls'),
  party: units.default(1).describe('The units that a sale takes of each resource, or the places on each trip'),
  uses: z
    .array(z.union([name, z.strictObject({ resource: name, units })], 'must be a name, or { "resource", "units" }'))
    .min(1)
    .optional()
    .describe('With resources: those that a sale takes'),
  trips: z.array(trip).min(1).max(10).optional().describe('With inventories: one trip, or several for a connection'),
  cancellation: z.number().min(0).max(1).optional().describe('The chance that a sale is refunded before the end'),
});

export const problemFileSchema = z
  .strictObject({
    $schema: z.string().optional(),
    description: z.string().optional(),
    arrivals: z
      .enum(['poisson', 'periods'])
      .default('poisson')
      .describe('With "periods", time is in whole periods, each with at most one request'),
    phases: z
      .array(z.number().positive().max(1e7))
      .min(1)
      .max(MOST.phases)
      .describe('When each phase of steady demand ends. Sales open at 0, and close at the last'),
    resources: z
      .array(resource)
      .min(1)
      .max(MOST.resources)
      .optional()
      .describe('Plain counts. Give these or inventories'),
    inventories: z.array(inventory).min(1).max(200).optional().describe('Trains, hotels or halls, with their places'),
    products: z
      .array(product)
      .min(1)
      .max(MOST.products)
      .describe('Each trip, fare and party size is a product of its own'),
  })
  .meta({ title: 'Berth problem' });

export type ProblemFile = z.output<typeof problemFileSchema>;
export type InventoryEntry = z.output<typeof inventory>;
export type ProductEntry = z.output<typeof product>;
