import { maximin, minimaxRegret } from './robust-policies.js';
import { worstCaseAnalysis } from './worst-case-analysis.js';

export const robustMethods = [minimaxRegret, maximin, worstCaseAnalysis];
