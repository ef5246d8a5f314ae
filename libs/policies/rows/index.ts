import type { Method } from '../method.js';
import { dynamicPrimal, patternBidPrices, pooledResolving, relaxedDp, rowBidPrices } from './row-prices.js';
import { seatAssignment } from './seat-assignment.js';
import { publishedPlan, rollingRowLimits, rowLimits } from './seat-plans.js';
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
