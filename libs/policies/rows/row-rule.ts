import { chooseBin, type Fit, type PlacementPlan } from '../controls/placement-plan.js';
import type { Verdict } from '../controls/request.js';
import type { Planner, Situation } from '../method.js';
import type { Problem } from '../problem.js';
import type { Item } from './patterns.js';
import { demandFrom, demandWith, rowsOf, withStranger, type Zone, zonesOf } from './zone.js';

/** A party that fits at least one row. */
export interface Ask {
  readonly type: number;
  readonly time: number;
  readonly capacities: readonly number[];
}

/** Decides for one zone. */
export interface RowRule extends Partial<Disposable> {
  choose(ask: Ask): RowChoice;
}

export interface RowChoice {
  /** Without one the party is refused. */
  readonly row?: number;
  readonly bidPrice?: number;
}

/** Until a request is in hand, and if its deadline is missed, everyone who fits goes into the tightest row. */
const OPEN: PlacementPlan = { kind: 'placement-plan', fit: { rule: 'tightest' } };

/** Plans for each request with the rule of its zone. */
export function rowPlanner(problem: Problem, ruleFor: (zone: Zone) => RowRule): Planner {
  const zones = zonesOf(problem);
  const rules = new Map<Zone, RowRule>();

  function judge({ request, matrices, time }: Situation): Verdict | undefined {
    if (request?.needs?.length !== 1) return undefined;
    const [{ inventory, pool, size }] = request.needs;
    const zone = zones.find((one) => one.inventory === inventory && one.pool === pool) as Zone;
    const { bins, capacities } = rowsOf(zone, matrices);
    const item = { weight: size + zone.padding, profit: request.fare };
    // A party that fits nowhere is for the inventory to refuse, as sold out.
    if (!capacities.some((capacity) => capacity >= item.weight)) return undefined;

    const matches = ({ weight, profit }: Item) => weight === item.weight && profit === item.profit;
    const own = zone.products.indexOf(request.product ?? -1);
    const type = own >= 0 && matches(zone.items[own]) ? own : zone.items.findIndex(matches);
    const makeshift = type < 0 ? ruleFor(withStranger(zone, item)) : undefined;
    const rule = makeshift ?? rules.get(zone) ?? ruleFor(zone);
    if (!makeshift) rules.set(zone, rule);
    const { row, bidPrice } = rule.choose({ type: makeshift ? zone.items.length : type, time, capacities });
    makeshift?.[Symbol.dispose]?.();
    if (row !== undefined) return { accept: true, bidPrice, hints: [bins.hint(row, size)] };
    return { accept: false, bidPrice, note: 'The seats are expected to earn more from parties still to come.' };
  }

  return {
    plan(situation) {
      const ruling = judge(situation);
      return ruling ? { kind: 'placement-plan', ruling } : OPEN;
    },
    [Symbol.dispose]: () => rules.forEach((rule) => rule[Symbol.dispose]?.()),
  };
}

/** A row that the party fills, where no party that could have it instead pays more for each seat. */
export function exactRow({ items }: Zone, { type, capacities }: Ask): number | undefined {
  const own = items[type];
  const outbids = ({ weight, profit }: Item) => weight <= own.weight && profit * own.weight > own.profit * weight;
  const row = capacities.indexOf(own.weight);
  return row < 0 || items.some(outbids) ? undefined : row;
}

export function rowByRule(zone: Zone, { type, capacities }: Ask, rule: Fit['rule']): number | undefined {
  const { weight } = zone.items[type];
  const largestParty = Math.max(...zone.items.map((item) => item.weight));
  return chooseBin(
    { rule, largestParty },
    capacities.map((capacity) => capacity - weight),
    weight,
  );
}

/**
 * For the rules that want a whole party in the plan. This family's papers leave the request in hand out, and so refuse
 * the last parties even in an empty hall; that is kept for their periods, but not for calendar demand.
 */
export function demandToPlan(zone: Zone, { time, type }: Ask): Float64Array {
  return zone.demand.arrivals === 'periods' ? demandFrom(zone, time + 1) : demandWith(zone, time, type);
}

/** If `wanted`, a party that has an `exactRow` takes it without the rule being asked. */
export function exactFitFirst(wanted: boolean, zone: Zone, choose: RowRule['choose']): RowRule['choose'] {
  return (ask) => {
    const row = wanted ? exactRow(zone, ask) : undefined;
    return row === undefined ? choose(ask) : { row };
  };
}
