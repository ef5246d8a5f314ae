import { range, sum } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { estimate } from '#libs/common/statistics';
import type { Nest, Nesting } from '../controls/nested-limits.js';
import { expectedDemand } from '../demand.js';
import { FluidLp } from '../fluid/fluid-lp.js';
import type { Problem } from '../problem.js';
import { requestSampler } from '../request-sampler.js';
import { type DavnOptions, virtualNests } from './davn.js';
import { improveLimits, stepSizeFor } from './improve-limits.js';
import { type Outlook, outlookOf } from './outlook.js';
import { type EndValue, Rehearsal } from './rehearsal.js';
import { axisPoints, separableValue } from './value-function.js';

export interface TuningOptions extends DavnOptions {
  readonly nesting: Nesting;
  readonly samples: number;
  readonly rounds: number;
  readonly mostMove: number;
}

/** The time from one plan to the next. */
export interface Window {
  readonly from: number;
  readonly to: number;
  readonly endValue?: EndValue;
}

/** Requests played in one search, and in all the searches of one fit: a second or two each. */
const SEARCH_BUDGET = 4e7;
const FIT_BUDGET = 4e7;
const SCOUTING_RUNS = 30;
const FIT_PATHS = 100;
const LEAST_DEVIATION = 3;

/** Simulation-based booking limits (Bertsimas and de Boer 2005, section 3). */
export class LimitTuner {
  private readonly random: Random;

  constructor(
    private readonly problem: Problem,
    private readonly options: TuningOptions,
    seed: number,
  ) {
    this.random = new Random(seed);
  }

  /**
   * Improves limits for one window. A fitted end value can mislead the search and its check alike, so the result must
   * also do no worse than its start when sales are played to their end, under untuned limits for what is left.
   */
  improve(outlook: Outlook, start: readonly Nest[], window: Window): readonly Nest[] {
    const tuned = this.tune(outlook, start, window);
    if (tuned === start || !window.endValue) return tuned;
    using lp = new FluidLp(this.problem);
    const { nesting, samples } = this.options;
    const rehearsal = new Rehearsal(this.problem, start, nesting);
    const later = new Map<string, { next: Rehearsal; opening: Float64Array }>();
    const revenueOf = (nests: readonly Nest[], now: Int32Array, afterwards: Int32Array) => {
      const counters = rehearsal.opening(outlook.room, nests);
      const earned = rehearsal.play(now, counters);
      const left = Array.from(counters.subarray(0, outlook.room.length));
      let plan = later.get(left.join());
      if (!plan) {
        const untuned = this.untuned(lp, left, window.to).nests;
        const next = new Rehearsal(this.problem, untuned, nesting);
        later.set(left.join(), (plan = { next, opening: next.opening(left, untuned) }));
      }
      return earned + plan.next.play(afterwards, plan.opening.slice());
    };
    const [drawNow, drawRest] = [window, { from: window.to, to: Infinity }].map((part) => this.streams(outlook, part));
    const gains = range(0, Math.min(FIT_PATHS, samples)).map(() => {
      const [now, afterwards] = [drawNow(), drawRest()];
      return revenueOf(tuned, now, afterwards) - revenueOf(start, now, afterwards);
    });
    return sum(gains) >= 0 ? tuned : start;
  }

  /** Searches, counting what the limits leave at the window's end value. */
  private tune(
    outlook: Outlook,
    start: readonly Nest[],
    window: Window,
    samples = this.options.samples,
    budget = SEARCH_BUDGET,
  ): readonly Nest[] {
    const { nesting, rounds, mostMove } = this.options;
    const stepSize = stepSizeFor(
      this.problem.products.map(({ fare }) => fare),
      outlook.means,
      samples,
    );
    const search = { samples, rounds, mostMove, stepSize, budget, draw: this.streams(outlook, window) };
    return improveLimits(new Rehearsal(this.problem, start, nesting, window.endValue), outlook.room, start, search);
  }

  /** The value of what is left at the start of each window but the first, fitted backwards (section 3.3). */
  fit(room: ArrayLike<number>, starts: readonly number[]): EndValue[] {
    using lp = new FluidLp(this.problem);
    const windows = starts.map((from, window) => ({ from, to: starts[window + 1] ?? Infinity }));
    const scouted = range(0, SCOUTING_RUNS).map(() => this.scout(lp, room, windows));
    const budget = FIT_BUDGET / (windows.length * (4 * room.length + 1));
    const values: EndValue[] = [];
    for (let window = windows.length - 1; window > 0; window--) {
      const left = range(0, room.length).map((resource) => estimate(scouted.map((run) => run[window][resource])));
      const centre = left.map(({ mean }) => Math.round(mean));
      // Every point meets the same requests, so that the differences between points are not mostly noise.
      const draw = this.streams(outlookOf(this.problem, { time: starts[window], remaining: centre }), windows[window]);
      const trial = {
        window: { ...windows[window], endValue: values[0] },
        streams: range(0, FIT_PATHS).map(draw),
        budget,
      };
      const axes = left.map(({ mean, standardError }, resource) => {
        // Where a limit always binds, what is left never varies, and one tangent would price every place alike.
        const deviation = Math.max(standardError * Math.sqrt(SCOUTING_RUNS), LEAST_DEVIATION);
        const points = axisPoints(mean, deviation, room[resource]);
        const found = points.map((point) => this.appraise(lp, centre.with(resource, point), resource, trial));
        return { points, values: found.map(({ value }) => value), slopes: found.map(({ slope }) => slope) };
      });
      values.unshift(separableValue(this.appraise(lp, centre, 0, trial).value, axes));
    }
    return values;
  }

  /** What is left at the start of each window, on one run under untuned limits. */
  private scout(lp: FluidLp, room: ArrayLike<number>, windows: readonly Window[]): number[][] {
    let left = Array.from(room);
    return windows.map((window) => {
      const before = left;
      const { outlook, nests } = this.untuned(lp, left, window.from);
      const rehearsal = new Rehearsal(this.problem, nests, this.options.nesting);
      const counters = rehearsal.opening(left, nests);
      rehearsal.play(this.streams(outlook, window)(), counters);
      left = Array.from(counters.subarray(0, room.length));
      return before;
    });
  }

  /** The value of some room under tuned limits, and its slope along one resource. */
  private appraise(
    lp: FluidLp,
    room: number[],
    resource: number,
    trial: { window: Window; streams: Int32Array[]; budget: number },
  ) {
    const { outlook, nests: start } = this.untuned(lp, room, trial.window.from);
    const nests = this.tune(outlook, start, trial.window, Math.min(FIT_PATHS, this.options.samples), trial.budget);
    const rehearsal = new Rehearsal(this.problem, nests, this.options.nesting, trial.window.endValue);
    const valueOf = (left: number[]) =>
      sum(trial.streams.map((stream) => rehearsal.play(stream, rehearsal.opening(left, nests)))) / trial.streams.length;
    const step = room[resource] > 0 ? -1 : 1;
    const value = valueOf(room);
    return { value, slope: step * (valueOf(room.with(resource, room[resource] + step)) - value) };
  }

  private untuned(lp: FluidLp, remaining: number[], time: number) {
    const outlook = outlookOf(this.problem, { time, remaining });
    return { outlook, nests: virtualNests(outlook, lp.solve(remaining, outlook.means), this.options) };
  }

  /** Draws a window's requests, at the levels and with the uncertainty that the outlook has. */
  private streams({ means, variances }: Outlook, { from, to }: Window): () => Int32Array {
    const { demand } = this.problem;
    const prior = expectedDemand(demand, from);
    const phases = demand.phases
      .filter(({ end }, phase) => end > from && (demand.phases[phase - 1]?.end ?? 0) < to)
      .map(({ end, rates }) => ({
        end: Math.min(end, to),
        rates: rates.map((rate, at) => (rate > 0 ? (rate * means[at]) / prior[at] : 0)),
      }));
    const spreads = Array.from(means, (mean, at) =>
      variances[at] > mean ? Math.sqrt(variances[at] - mean) / mean : 0,
    );
    const sample = requestSampler({
      arrivals: demand.arrivals,
      phases,
      spreads: spreads.some(Boolean) ? spreads : undefined,
    });
    return () => {
      const stream: number[] = [];
      sample(this.random, from, (_, product) => stream.push(product));
      return Int32Array.from(stream);
    };
  }
}
