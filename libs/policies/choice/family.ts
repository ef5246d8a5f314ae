import { InputError } from '#libs/common/input-error';
import { EVERY_KIND } from '../method.js';
import type { Problem } from '../problem.js';

/** The most products whose every subset is tried. Only logit and ranked lists have short cuts that avoid it. */
export const MOST_LISTED = 12;

export function checkChoice({ choice }: Problem): void {
  choice?.segments.forEach(({ model, products }, at) => {
    if (model === 'logit' || model === 'ranking' || products.length <= MOST_LISTED) return;
    throw new InputError(
      `segments[${at}]`,
      `under the ${model} model a segment may consider at most ${MOST_LISTED} products, not ${products.length}; ` +
        'describe it by logit or ranked lists, or use "dlp", which ignores choice',
    );
  });
}

/** What the methods for choosing customers have in common. */
export const CHOICE_METHOD = { purpose: 'choice', appliesTo: EVERY_KIND, check: checkChoice } as const;

export function refuse(method: string, reason: string, instead = 'cdlp'): never {
  throw new InputError('method', `"${method}" ${reason}; use "${instead}" instead`);
}
