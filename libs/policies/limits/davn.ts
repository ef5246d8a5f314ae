import { z } from 'zod';
import type { Nest } from '../controls/nested-limits.js';
import type { FluidSolution } from '../fluid/fluid-lp.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import { legNest, plannedProtections, virtualClasses } from './classes.js';
import { protectedNests } from './emsr.js';
import { classesOption, limitOptions, limitPolicy, roundingOption } from './limit-policy.js';
import { displacementAdjusted, type Outlook } from './outlook.js';
import { emsrB, type ROUNDINGS } from './protection.js';

export interface DavnOptions {
  readonly classes: number;
  readonly levels: 'emsr' | 'lp';
  readonly rounding: keyof typeof ROUNDINGS;
}

export const davnOptions = {
  ...limitOptions,
  classes: classesOption(10),
  levels: z
    .enum(['emsr', 'lp'])
    .default('emsr')
    .describe('Protect by EMSR-b, or exactly what the linear programme plans to sell'),
  rounding: roundingOption,
};

/** Displacement-adjusted virtual nesting (Bertsimas and de Boer 2005, section 2.1 and appendix). */
export function virtualNests(
  outlook: Outlook,
  { prices, sales }: Omit<FluidSolution, 'revenue'>,
  options: DavnOptions,
): Nest[] {
  const classes = displacementAdjusted(outlook.problem, prices).map((claims) =>
    virtualClasses(claims, options.classes),
  );
  if (options.levels === 'emsr') return protectedNests(classes, outlook, emsrB, options.rounding);
  return classes.map((onOne, resource) =>
    legNest(resource, onOne, outlook.room[resource], plannedProtections(onOne, sales)),
  );
}

export const davn = defineMethod({
  name: 'davn',
  title: 'Virtual nesting (DAVN)',
  summary:
    'Ranks every trip and fare on a leg or night by what it pays beyond the sales it displaces elsewhere, and sets a ' +
    'few booking limits on those ranks. The usual choice for booking limits on a network.',
  source: 'Bertsimas and de Boer 2005, section 2.1 and appendix',
  purpose: 'limits',
  appliesTo: EVERY_KIND,
  ...limitPolicy(z.strictObject(davnOptions), (options) => (outlook, fluid) => virtualNests(outlook, fluid, options)),
});
