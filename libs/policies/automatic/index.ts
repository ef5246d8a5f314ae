import type { Method } from '../method.js';
import { auto } from './auto.js';
import { expectedValue } from './expected-value.js';

export const automaticMethods: readonly Method[] = [auto, expectedValue];
