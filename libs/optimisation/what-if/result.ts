import { groupBy, sumBy } from '#libs/common/arrays';
import type { MethodChoice } from '#libs/policies/registry';
import { summaryOf, totalOf } from '#libs/simulation/replay/measures';
import { type Finding, type Findings, sumOfFindings } from './findings.js';
import { ceilingsOf, type Scenario } from './scenario.js';

export type WhatIfResult = ReturnType<typeof resultOf>;

/** Adds up the parts of a scenario, as the API shows them. */
export function resultOf(scenario: Scenario, parts: readonly Findings[], currency: string, asOf: number) {
  const money = (minor: number) => ({ minor, currency });
  const outcome = ({ name, options }: MethodChoice, { runs, differences, ...rest }: Finding) => {
    const { revenue, interval, ...counts } = summaryOf(runs);
    return {
      policy: name,
      options,
      ...counts,
      ...rest,
      revenue: money(revenue),
      interval: interval && { low: money(interval.low), high: money(interval.high) },
      differences: differences.map(({ price, bidPrice, ...difference }) => {
        return {
          ...difference,
          price: money(price),
          bidPrice: Number.isFinite(bidPrice) ? money(bidPrice ?? 0) : undefined,
        };
      }),
    };
  };
  const baselines = parts.flatMap(({ baseline }) => baseline ?? []);
  const actual = totalOf(baselines.map((baseline) => baseline.actual));
  const byPolicy = groupBy(
    parts.flatMap(({ policies }) => policies),
    ({ index }) => index,
  );
  const findings = scenario.policies.map((_, index) =>
    sumOfFindings((byPolicy.get(index) ?? []).map(({ finding }) => finding)),
  );
  const gainOf = ({ runs }: Finding) => {
    const { interval } = summaryOf(
      runs.map((run, at) => ({ ...run, revenue: run.revenue - findings[0].runs[at].revenue })),
    );
    return interval && { low: money(interval.low), high: money(interval.high) };
  };
  return {
    __typename: 'WhatIfResult',
    asOf,
    customers: scenario.customers,
    requests: actual.accepted + actual.refused,
    actual: outcome({ name: 'actual' }, { runs: [actual], differing: 0, differences: [], picks: [] }),
    firstCome: outcome({ name: 'first-come' }, sumOfFindings(baselines.map(({ firstCome }) => firstCome))),
    policies: findings.map((finding, index) => ({
      ...outcome(scenario.policies[index], finding),
      gain: gainOf(finding),
    })),
    ceilings: ceilingsOf(scenario).map(({ name }, at) => ({
      method: name,
      revenue: money(sumBy(baselines, ({ ceilings = [] }) => ceilings[at])),
    })),
    hindsight: money(sumBy(baselines, ({ hindsight }) => hindsight.best)),
    hindsightBound: money(sumBy(baselines, ({ hindsight }) => hindsight.bound)),
    assumptions: [
      ...(scenario.customers === 'RECORDED' ? assumptionsOf(scenario) : []),
      ...new Set(parts.flatMap(({ assumptions }) => assumptions)),
    ],
  };
}

function assumptionsOf({ searchConversion, startingAt, fares, elasticity }: Scenario): string[] {
  const searches =
    searchConversion > 0
      ? `${Math.round(100 * searchConversion)}% of the searches that found nothing are replayed as requests.`
      : 'Searches that found nothing are not replayed.';
  return [
    'Demand that was never seen is not replayed. Whoever wanted a closed fare and left without asking is missing, so a policy that opens more than was open in fact is undervalued.',
    `${searches} One shopper's retries count once.`,
    'A request is for one trip at one fare. If it is refused, it does not move to another.',
    'A request that was refused in fact cancels as often as like ones that were sold.',
    'Overrides, allotments, blocked places, the waiting list and changes to part of a booking are not replayed.',
    ...(startingAt === undefined
      ? []
      : ['Requests before the starting point keep their answers and prices. Hindsight is not bound by them.']),
    ...(fares.length > 0 && elasticity !== undefined
      ? [`A fare 1% higher changes its requests by ${elasticity}%.`]
      : []),
  ];
}
