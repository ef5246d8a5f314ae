import { exactDp } from './exact-dp.js';
import type { Method } from '../method.js';
import { lagrangian, lagrangianSubgradient } from './lagrangian.js';

export const lagrangianMethods: readonly Method[] = [lagrangian, lagrangianSubgradient, exactDp];
