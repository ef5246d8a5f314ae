import { choiceNesting } from './choice-nesting.js';
import { davn } from './davn.js';
import { emsrAMethod, emsrBMethod, littlewood } from './emsr.js';
import { itineraryNesting, partitionedLimits, upsellNesting } from './itinerary-nesting.js';
import { simulatedLimits } from './simulated-limits.js';
import { singleLegDp } from './single-leg-dp.js';

export const limitMethods = [
  littlewood,
  emsrAMethod,
  emsrBMethod,
  davn,
  singleLegDp,
  simulatedLimits,
  choiceNesting,
  partitionedLimits,
  itineraryNesting,
  upsellNesting,
];
