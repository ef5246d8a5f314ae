import { davn } from './davn.js';
import { emsrAMethod, emsrBMethod, littlewood } from './emsr.js';
import { simulatedLimits } from './simulated-limits.js';
import { singleLegDp } from './single-leg-dp.js';

export const limitMethods = [littlewood, emsrAMethod, emsrBMethod, davn, singleLegDp, simulatedLimits];
