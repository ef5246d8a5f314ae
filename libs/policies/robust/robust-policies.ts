import { z } from 'zod';
import { limitPolicy } from '../limits/limit-policy.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import { rangesOf } from './ranges.js';
import { type Criterion, robustNests, robustOptions } from './robust-limits.js';

function robustPolicy(name: Criterion, title: string, summary: string) {
  return defineMethod({
    name,
    title,
    summary,
    source: 'Perakis and Roels 2010, section 4',
    purpose: 'robust',
    appliesTo: EVERY_KIND,
    ...limitPolicy(
      z.strictObject(robustOptions),
      (options) =>
        (outlook, _, { time }) =>
          robustNests(name, outlook, rangesOf(outlook, time), options),
    ),
  });
}

export const minimaxRegret = robustPolicy(
  'minimax-regret',
  'Least-regret booking limits',
  'For a new line, hotel or show: give a low and a high guess of demand, and it sets the limits that fall least short ' +
    'of hindsight wherever demand lands between them.',
);

export const maximin = robustPolicy(
  'maximin',
  'Safest booking limits',
  'Keeps places only for the demand that is certain, by the low guess, and sells the rest to all comers.',
);
