import { range } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { mix } from '#libs/common/random';
import { shoppersToCome } from '#libs/policies/demand';
import type { Context, MethodChoice, PolicyPick } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy, type ChosenPolicy } from '#libs/policies/registry';
import { pathSampler } from './sample-paths.js';
import { Seller } from './seller.js';

/** Those of a picking policy's candidates that suit the problem; none for any other policy. */
export function candidatesFor(problem: Problem, { policy, options }: ChosenPolicy): MethodChoice[] {
  return (policy.picker?.candidates(problem, options) ?? []).filter((candidate) => {
    try {
      return choosePolicy(candidate, problem);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  });
}

/** Requests over all the runs of one candidate. */
const EFFORT = 40_000;
const BACKTEST_STREAM = 0xbac;

/** Where there is a forecast but no past, the cases are drawn from the forecast. Undefined unless the policy picks. */
export function pickOnForecast(problem: Problem, chosen: ChosenPolicy, context: Context): PolicyPick | undefined {
  const { picker } = chosen.policy;
  if (!picker) return undefined;
  const requests = shoppersToCome(problem);
  const runs = Math.max(8, Math.min(200, Math.round(EFFORT / requests)));
  const paths = range(0, runs).map(pathSampler(problem, mix(context.seed, BACKTEST_STREAM)));
  const trials = candidatesFor(problem, chosen).map((policy, at, all) => {
    context.progress?.(at / all.length, `Backtesting ${policy.name}`);
    using seller = new Seller(problem, choosePolicy(policy, problem), { seed: context.seed });
    return { policy, revenues: paths.map((path) => seller.sell(path).revenue) };
  });
  return picker.pick(trials, `${runs} runs drawn from the forecast`, chosen.options);
}
