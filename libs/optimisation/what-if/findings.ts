import { range, sumBy } from '#libs/common/arrays';
import type { MethodChoice } from '#libs/policies/registry';
import { type Measures, totalOf } from '#libs/simulation/replay/measures';
import type { Replayed } from '#libs/simulation/replay/replay';
import type { Scenario } from './scenario.js';

/** What a decision is shown by. */
interface Described {
  readonly at: number;
  readonly inventoryId: string;
  readonly from: string;
  readonly to: string;
  readonly partySize: number;
  readonly price: number;
}

interface Difference extends Described {
  readonly accepted: boolean;
  readonly soldOut: boolean;
  readonly bidPrice?: number;
}

/** What one way of selling came to on some networks. Plain data, which adds up over the parts of a scenario. */
export interface Finding {
  /** One for each of the scenario's runs. */
  readonly runs: readonly Measures[];
  readonly differing: number;
  readonly differences: readonly Difference[];
  readonly picks: readonly string[];
}

export interface Baseline {
  readonly actual: Measures;
  readonly firstCome: Finding;
  readonly hindsight: { readonly best: number; readonly bound: number };
  /** One for each of the scenario's. */
  readonly ceilings?: readonly number[];
}

export interface Findings {
  readonly baseline?: Baseline;
  /** By the policy's place in the scenario. */
  readonly policies: readonly { readonly index: number; readonly finding: Finding }[];
  readonly assumptions: readonly string[];
}

/** One run of a replay, with the real answer to each of its requests. */
export interface Trial {
  readonly run: Replayed;
  readonly measures: Measures;
  readonly requests: readonly (Described & { readonly sold: boolean })[];
  readonly picks: readonly string[];
  /** Some of its requests, or what became of them, were drawn by lot. */
  readonly drawn: boolean;
}

/** Which of a scenario's replays one part of it makes. */
export interface Lanes {
  readonly baseline: boolean;
  readonly policies: readonly number[];
}

/** A network or a property, ready to be sold again. */
export interface Replayer {
  /** Complete once the replays have run. */
  readonly assumptions: readonly string[];
  baseline(): Baseline;
  under(choice: MethodChoice): Finding;
}

export function findingsOf(replayer: Replayer, { policies }: Pick<Scenario, 'policies'>, lanes: Lanes): Findings {
  const found = lanes.policies.map((index) => ({ index, finding: replayer.under(policies[index]) }));
  const { assumptions } = replayer;
  return { policies: found, assumptions, baseline: lanes.baseline ? replayer.baseline() : undefined };
}

const MOST_DIFFERENCES = 50;
const MOST_PICKS = 20;

/** Runs once, and the rest of `runs` times only if anything was left to chance. */
export function findingOf(runs: number, attempt: (run: number) => Trial): Finding {
  const { run, measures, requests, picks, drawn } = attempt(0);
  const chancy = drawn || run.verdicts.some((verdict) => verdict?.draw !== undefined);
  const differences = requests.flatMap(({ sold, ...request }, id): Difference | [] => {
    const accepted = run.outcomes[id] === 'placed';
    if (accepted === sold) return [];
    return {
      ...request,
      accepted,
      soldOut: !accepted && run.outcomes[id] !== 'closed',
      bidPrice: run.verdicts[id]?.bidPrice,
    };
  });
  return {
    runs: range(0, runs).map((at) => (at > 0 && chancy ? attempt(at).measures : measures)),
    differing: differences.length,
    differences: dearest(differences),
    picks,
  };
}

export function sumOfFindings(findings: readonly Finding[]): Finding {
  return {
    runs: findings[0].runs.map((_, run) => totalOf(findings.map(({ runs }) => runs[run]))),
    differing: sumBy(findings, ({ differing }) => differing),
    differences: dearest(findings.flatMap(({ differences }) => differences)),
    picks: [...new Set(findings.flatMap(({ picks }) => picks))].slice(-MOST_PICKS),
  };
}

function dearest(differences: readonly Difference[]): Difference[] {
  return differences
    .toSorted((a, b) => b.price - a.price)
    .slice(0, MOST_DIFFERENCES)
    .sort((a, b) => a.at - b.at);
}
