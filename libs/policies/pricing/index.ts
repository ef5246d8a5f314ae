import { alph, alphThreePrices } from './alph.js';
import { fah } from './fah.js';
import { mdh } from './mdh.js';
import { pricingDp } from './pricing-dp.js';
import { sdd } from './sdd.js';

export const pricingMethods = [mdh, sdd, fah, alph, alphThreePrices, pricingDp];
