import type { Method } from '../method.js';
import { dlp } from './dlp.js';
import { finiteDifferences } from './finite-differences.js';
import { hindsight, randomisedLp } from './randomised-lp.js';
import { fr, frt, halfRule, ir, irt, spa } from './resolving.js';

export const fluidMethods: readonly Method[] = [
  dlp,
  randomisedLp,
  finiteDifferences,
  irt,
  frt,
  halfRule,
  spa,
  fr,
  ir,
  hindsight,
];
