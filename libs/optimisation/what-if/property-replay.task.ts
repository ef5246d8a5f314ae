import { groupBy, range } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import { parseMoney } from '#libs/common/money';
import { Random } from '#libs/common/random';
import { withoutRetries } from '#libs/forecasting/service';
import type { Section } from '#libs/inventory/layout';
import type { Context } from '#libs/policies/method';
import type { MethodChoice } from '#libs/policies/registry';
import { withoutOverbooking } from '#libs/policies/resources';
import type { StayRequest } from '#libs/projections/stay-demand';
import { FIRST_COME } from '#libs/sales/networks/network-state';
import type { PropertyDefinition } from '#libs/sales/properties/definition';
import { LocalDays } from '#libs/sales/properties/local-days';
import { replayStays, stayHindsight, staysAsRecorded } from '#libs/simulation/replay/replay-stays';
import { withFates } from '#libs/simulation/replay/stay-backtest';
import type { Period } from '#libs/simulation/replay/stay-book';
import { defineTask } from '../threads/task.js';
import { type Baseline, type Finding, findingOf, findingsOf, type Lanes, type Replayer } from './findings.js';
import { changedSections, copiesOf, priceFactor, type Scenario } from './scenario.js';

interface RecordedProperty {
  readonly id: string;
  readonly definition: PropertyDefinition;
  readonly stays: readonly StayRequest[];
  readonly period: Period;
  readonly asOf: number;
}

export const task = defineTask(
  import.meta.url,
  ({ property, scenario, lanes }: { property: RecordedProperty; scenario: Scenario; lanes: Lanes }, { stopped }) => [
    findingsOf(new PropertyReplay(property, scenario, { seed: scenario.seed, stopped }), scenario, lanes),
  ],
);

class PropertyReplay implements Replayer {
  readonly assumptions: string[];
  private readonly days: LocalDays;
  private readonly stays: readonly StayRequest[];
  private readonly sections: readonly Section[];

  constructor(
    private readonly property: RecordedProperty,
    private readonly scenario: Scenario,
    private readonly context: Context,
  ) {
    const { definition, period } = property;
    this.days = LocalDays.in(definition.timeZone);
    this.stays = [...groupBy(property.stays, ({ arrival }) => arrival).values()].flatMap((ofDay) =>
      withoutRetries(ofDay.map((stay) => ({ ...stay, time: stay.bookedAt }))),
    );
    const { overbooking } = scenario;
    const cost = overbooking ? parseMoney(overbooking.cost, definition.currency, 'overbooking.cost') : 0;
    const sections = changedSections(definition.sections, scenario);
    this.sections = overbooking
      ? withoutOverbooking(sections).map((section) => {
          return {
            ...section,
            size: section.size + overbooking.limit,
            overbooking: { places: overbooking.limit, cost },
          };
        })
      : sections;
    this.assumptions = [
      `The property is empty on ${dateOfDay(period.from)}, and has the rooms that it has now. Earlier arrivals are only history.`,
      'Forecasts are learned every fortnight from what was known then. A cancelled stay or a no-show earns nothing.',
      ...(scenario.fares.length > 0 && scenario.elasticity === undefined
        ? ['Demand is taken not to respond to price.']
        : []),
    ];
  }

  baseline(): Baseline {
    const { definition, period } = this.property;
    const best = stayHindsight(this.world(0).scenario);
    const stays = this.stays.filter(({ searched }) => !searched);
    const actual = staysAsRecorded({ stays, sections: definition.sections, period });
    return {
      actual,
      firstCome: this.under(FIRST_COME, withoutOverbooking(this.sections)),
      hindsight: { best, bound: best },
    };
  }

  under(choice: MethodChoice, sections = this.sections): Finding {
    return findingOf(this.scenario.runs, (run) => {
      const { scenario, replayed, drawn } = this.world(run);
      const sold = replayStays({ ...scenario, sections }, choice, { ...this.context, seed: this.context.seed + run });
      const requests = replayed.map(({ arrival, nights, rooms, total, bookedAt, outcome }) => ({
        at: Math.round(this.days.instantOf(Math.floor(bookedAt)) + (bookedAt % 1) * DAY),
        inventoryId: this.property.id,
        from: dateOfDay(arrival),
        to: dateOfDay(arrival + nights),
        partySize: rooms,
        price: total,
        sold: outcome === 'sold',
      }));
      const picks = sold.picks.map(({ day, explanation }) => `${dateOfDay(day)}: ${explanation}`);
      return { ...sold, requests, picks, drawn };
    });
  }

  /** History takes the scenario's prices too, so that the forecasts that are learned from it do. */
  private world(run: number) {
    const { definition, period, asOf } = this.property;
    const { seed, elasticity = 0, searchConversion, startingAt } = this.scenario;
    const random = new Random(seed, run);
    const start = startingAt === undefined ? -Infinity : this.days.timeAt(startingAt);
    const isReplayed = ({ arrival }: StayRequest) => arrival >= period.from && arrival < period.to;
    let drawn = false;
    const changed = this.stays.flatMap((stay) => {
      if (isReplayed(stay) && stay.bookedAt < start) return stay;
      const price = priceFactor(this.scenario, { pool: definition.roomTypes[stay.pool].code, family: stay.ratePlan });
      const factor = price ** elasticity * (stay.searched && isReplayed(stay) ? searchConversion : 1);
      drawn ||= !Number.isInteger(factor);
      return range(0, copiesOf(factor, random.uniform())).map(() => ({
        ...stay,
        total: Math.round(stay.total * price),
      }));
    });
    const fated = withFates(changed, this.days.timeAt(asOf), seed + run);
    drawn ||= fated.some((stay) => isReplayed(stay) && stay.outcome === 'unmet' && stay.cancelledAt !== undefined);
    const replayed = fated.filter(isReplayed).sort((a, b) => a.bookedAt - b.bookedAt);
    const settled = replayed.filter(({ bookedAt }) => bookedAt < start).map(({ outcome }) => outcome === 'sold');
    return { scenario: { stays: fated, sections: this.sections, period, settled }, replayed, drawn };
  }
}
