import type { Method } from '../method.js';
import { coachCount } from './coach-count.js';
import { groupSeating } from './group-seating.js';

export const groupMethods: readonly Method[] = [groupSeating, coachCount];
