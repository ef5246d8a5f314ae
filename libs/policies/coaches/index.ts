import type { Method } from '../method.js';
import { bestFit, firstFit, randomFit, roomyFit } from './fits.js';

export const coachMethods: readonly Method[] = [firstFit, randomFit, bestFit, roomyFit];
