import type { Method } from '../method.js';
import { bpcM, bpcS } from './bid-price-controls.js';
import { bpcA, rdpA } from './pooled.js';
import { rdp } from './rdp.js';
import { sblc } from './sblc.js';
import { seatDp } from './seat-dp.js';
import { seatOptimum } from './seat-optimum.js';

export const runMethods: readonly Method[] = [rdp, bpcM, bpcS, sblc, rdpA, bpcA, seatOptimum, seatDp];
