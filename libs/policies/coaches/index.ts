import type { Method } from '../method.js';
import { bestFit, firstFit, randomFit, roomyFit } from './fits.js';
import { fixedSlots } from './fixed-slots.js';
import { packingDp } from './packing-dp.js';
import { preAssign } from './pre-assign.js';
import { priceOfFairness } from './price-of-fairness.js';
import { adaptiveRandomOrder, randomOrder } from './random-order.js';
import { rollingSlots } from './rolling-slots.js';
import { stepFluid } from './step-fluid.js';

export const coachMethods: readonly Method[] = [
  firstFit,
  randomFit,
  bestFit,
  roomyFit,
  rollingSlots,
  fixedSlots,
  preAssign,
  stepFluid,
  packingDp,
  randomOrder,
  adaptiveRandomOrder,
  priceOfFairness,
];
