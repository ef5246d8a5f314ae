import { z } from 'zod';
import type { Nest } from '../controls/nested-limits.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import { marginalFares } from './buy-down.js';
import { demandOf, fareClasses, legNest } from './classes.js';
import { classesOption, limitOptions, limitPolicy, roundingOption } from './limit-policy.js';
import { type Claim, type Outlook, prorated } from './outlook.js';
import { emsrA, emsrB, type ProtectionRule, ROUNDINGS } from './protection.js';

/** A nest for each resource, from its classes and a rule. */
export function protectedNests(
  classes: readonly Claim[][][],
  outlook: Outlook,
  rule: ProtectionRule,
  rounding: keyof typeof ROUNDINGS,
): Nest[] {
  return classes.map((onOne, resource) => {
    const protections = rule(onOne.map((claims) => demandOf(claims, outlook))).map((level) =>
      ROUNDINGS[rounding](level),
    );
    return legNest(resource, onOne, outlook.room[resource], protections);
  });
}

interface LegOptions {
  readonly classes?: number;
  readonly rounding: keyof typeof ROUNDINGS;
  readonly buyDown?: number;
}

const legByLeg =
  (rule: ProtectionRule, { classes = 2, rounding, buyDown = 0 }: LegOptions) =>
  (outlook: Outlook) => {
    const claims = prorated(outlook.problem, marginalFares(outlook, buyDown));
    return protectedNests(
      claims.map((onOne) => fareClasses(onOne, classes)),
      outlook,
      rule,
      rounding,
    );
  };

const common = { purpose: 'limits', appliesTo: EVERY_KIND } as const;
const options = { ...limitOptions, rounding: roundingOption };

export const littlewood = defineMethod({
  ...common,
  name: 'littlewood',
  title: "Littlewood's rule",
  summary: 'One booking limit on each leg or night, between dear and cheap fares. The easiest to read and to edit.',
  source: 'Littlewood 1972',
  ...limitPolicy(z.strictObject(options), (chosen) => legByLeg(emsrB, chosen)),
});

export const emsrAMethod = defineMethod({
  ...common,
  name: 'emsr-a',
  title: 'EMSR-a booking limits',
  summary:
    'A booking limit for each fare on each leg or night. It keeps too few places when fares are close: see EMSR-b.',
  source: 'Belobaba 1989',
  ...limitPolicy(z.strictObject({ ...options, classes: classesOption(26) }), (chosen) => legByLeg(emsrA, chosen)),
});

export const emsrBMethod = defineMethod({
  ...common,
  name: 'emsr-b',
  title: 'EMSR-b booking limits',
  summary:
    "The industry's usual booking limits, one for each fare on each leg or night. It can allow for customers who " +
    'buy down. Where long and short trips compete, prefer DAVN.',
  source: 'Belobaba 1992; Fiig, Isler, Hopperstad and Belobaba 2010',
  ...limitPolicy(
    z.strictObject({
      ...options,
      classes: classesOption(26),
      buyDown: z
        .number()
        .min(0)
        .max(1)
        .default(0)
        .describe('The share of customers who take the cheapest fare that is open'),
    }),
    (chosen) => legByLeg(emsrB, chosen),
  ),
});
