import type { Digest } from './digest.js';

/** Hazards are steady within these bands of days before the close of sales. The first holds the no-shows. */
const EDGES = [-1, 0, 1, 4, 8, 15, 29, 57, 113, 200, 730];
const BANDS = EDGES.length - 1;
const BAND_OF_DAY = Uint8Array.from({ length: EDGES[BANDS] }, (_, day) => EDGES.findLastIndex((edge) => edge <= day));
/** A cell is drawn towards the rate of its band as if it had this many more days of bookings at that rate. */
const PRIOR_DAYS = 100;
/** A segment is drawn towards the whole as if it had this many more cancellations, just as expected. */
const PRIOR_CANCELLATIONS = 5;

/** A sale, watched from its lead down to the lead at which it was cancelled or last seen. */
interface Spell {
  readonly segment: Tally;
  readonly from: number;
  readonly to: number;
  readonly cancelled: boolean;
}

interface Tally {
  factor: number;
  cancelled: number;
  expected: number;
}

export interface RatesByLead {
  /** For bookings made up to this many days ahead, and more than in the row before. */
  readonly daysAhead: number;
  readonly cancellation: number;
  readonly noShow: number;
}

/**
 * Proportional hazards (Cox 1972): the daily chance of cancelling depends on how early the booking was made and how
 * near the service is, times a factor for the segment. Bookings that still stand count for as long as they have stood.
 */
export class CancellationModel {
  private readonly segments = new Map<string | undefined, Tally>();
  /** By the band of the booking's lead and then the band of the time left. */
  private hazards = new Float64Array(BANDS * BANDS);
  /** The hazard summed from the no-show up to each edge. */
  private readonly totals = new Float64Array(BANDS * BANDS);

  constructor(digests: readonly Digest[], now: number) {
    const spells: Spell[] = [];
    for (const { service, sightings, complete } of digests) {
      for (const { outcome, segment, lead, cancelledAt } of sightings) {
        if (outcome !== 'sold') continue;
        const cancelled = cancelledAt !== undefined;
        const left = service.closes - (cancelledAt ?? now);
        const to = cancelled ? (left > 0 ? left : -0.5) : complete ? -1 : left;
        spells.push({ segment: this.tallyOf(segment), from: clamp(lead), to: clamp(Math.min(lead, to)), cancelled });
      }
    }
    for (let round = 0; round < 2; round++) {
      this.fitHazards(spells);
      this.fitSegments(spells);
    }
  }

  /** The chance that a booking made `lead` days ahead, and standing with `left` days to go, is taken up. */
  kept(segment: string | undefined, lead: number, left = lead): number {
    return Math.exp(-this.factorOf(segment) * this.hazardBelow(clamp(lead), clamp(left)));
  }

  /** The days left at which a booking is cancelled, given a uniform draw; zero for a no-show, undefined if kept. */
  sample(segment: string | undefined, lead: number, draw: number): number | undefined {
    const from = clamp(lead);
    const level = this.hazardBelow(from, from) + Math.log(1 - draw) / this.factorOf(segment);
    if (level <= 0) return undefined;
    const row = bandOf(from) * BANDS;
    let band = bandOf(from);
    while (this.totals[row + band] >= level) band--;
    return Math.max(0, EDGES[band] + (level - this.totals[row + band]) / this.hazards[row + band]);
  }

  /** When a booking for a service that `closes` is cancelled, given a uniform draw; undefined if it is kept. */
  cancellationTime(segment: string | undefined, bookedAt: number, closes: number, draw: number): number | undefined {
    const left = this.sample(segment, closes - bookedAt, draw);
    return left === undefined ? undefined : closes - left;
  }

  /** For an average booking in the middle of each band. */
  byLead(): RatesByLead[] {
    return EDGES.slice(2).map((daysAhead, at) => {
      const lead = (EDGES[at + 1] + daysAhead) / 2;
      const kept = Math.exp(-this.hazardBelow(lead, lead));
      const untilClose = kept * Math.exp(this.hazardBelow(lead, 0));
      return { daysAhead, cancellation: 1 - untilClose, noShow: untilClose - kept };
    });
  }

  private fitHazards(spells: readonly Spell[]): void {
    const [events, days] = [new Float64Array(BANDS * BANDS), new Float64Array(BANDS * BANDS)];
    for (const { segment, from, to, cancelled } of spells) {
      const [first, last] = [bandOf(from), bandOf(to)];
      for (let band = last; band <= first; band++) {
        days[first * BANDS + band] += segment.factor * (Math.min(from, EDGES[band + 1]) - Math.max(to, EDGES[band]));
      }
      if (cancelled) events[first * BANDS + last]++;
    }
    const ofBand = (cells: Float64Array, band: number) =>
      cells.reduce((total, value, cell) => (cell % BANDS === band ? total + value : total), 0);
    const usual = EDGES.map((_, band) => ofBand(events, band) / (ofBand(days, band) + 1));
    this.hazards = events.map((count, cell) => (count + PRIOR_DAYS * usual[cell % BANDS]) / (days[cell] + PRIOR_DAYS));
    for (let cell = 0; cell < BANDS * BANDS; cell++) {
      const band = cell % BANDS;
      if (band > 0)
        this.totals[cell] = this.totals[cell - 1] + this.hazards[cell - 1] * (EDGES[band] - EDGES[band - 1]);
    }
  }

  private fitSegments(spells: readonly Spell[]): void {
    for (const tally of this.segments.values()) tally.cancelled = tally.expected = PRIOR_CANCELLATIONS;
    for (const { segment, from, to, cancelled } of spells) {
      segment.expected += this.hazardBelow(from, from) - this.hazardBelow(from, to);
      if (cancelled) segment.cancelled++;
    }
    for (const tally of this.segments.values()) tally.factor = tally.cancelled / tally.expected;
  }

  private hazardBelow(lead: number, left: number): number {
    const band = bandOf(left);
    const cell = bandOf(lead) * BANDS + band;
    return this.totals[cell] + this.hazards[cell] * (left - EDGES[band]);
  }

  private factorOf(segment: string | undefined): number {
    return this.segments.get(segment)?.factor ?? 1;
  }

  private tallyOf(segment: string | undefined): Tally {
    let tally = this.segments.get(segment);
    if (!tally) this.segments.set(segment, (tally = { factor: 1, cancelled: 0, expected: 0 }));
    return tally;
  }
}

function clamp(lead: number): number {
  return Math.min(lead, EDGES[BANDS] - 1);
}

function bandOf(lead: number): number {
  return lead < 0 ? 0 : BAND_OF_DAY[Math.floor(lead)];
}
