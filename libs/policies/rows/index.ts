import type { Method } from '../method.js';
import { dynamicPrimal, patternBidPrices } from './pattern-policies.js';
import { publishedPlan } from './published-plan.js';
import { relaxedDp } from './relaxed-dp.js';
import { rollingRowLimits, rowLimits } from './row-limits.js';
import { pooledResolving, rowBidPrices } from './row-prices.js';
import { seatAssignment } from './seat-assignment.js';
import { spacingCost } from './spacing-cost.js';

export const rowMethods: readonly Method[] = [
  seatAssignment,
  relaxedDp,
  dynamicPrimal,
  patternBidPrices,
  rowBidPrices,
  pooledResolving,
  publishedPlan,
  rowLimits,
  rollingRowLimits,
  spacingCost,
];
