import type { Method } from '../method.js';
import { bestFitExpectation, consensus, expectation, regret } from './sampling-policies.js';

export const futureMethods: readonly Method[] = [regret, expectation, consensus, bestFitExpectation];
