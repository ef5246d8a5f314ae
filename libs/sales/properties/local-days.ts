import { DateTime } from 'luxon';
import { countUpTo } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';

/** Day numbers and instants in one zone. Asking the zone is slow, so each answer is kept. */
export class LocalDays {
  private static readonly known = new Map<string, LocalDays>();
  private readonly instants = new Map<string, number>();

  private constructor(private readonly zone: string) {}

  static in(zone: string): LocalDays {
    let days = this.known.get(zone);
    if (!days) this.known.set(zone, (days = new LocalDays(zone)));
    return days;
  }

  /** `time` is `HH:MM`. */
  instantOf(day: number, time = '00:00'): number {
    const key = `${day} ${time}`;
    let instant = this.instants.get(key);
    if (instant === undefined) {
      if (this.instants.size >= MOST_KEPT) this.instants.clear();
      instant = DateTime.fromISO(`${dateOfDay(day)}T${time}`, { zone: this.zone }).toMillis();
      this.instants.set(key, instant);
    }
    return instant;
  }

  dayAt(instant: number): number {
    const day = Math.floor(instant / DAY);
    return day - 1 + countUpTo([this.instantOf(day), this.instantOf(day + 1)], instant);
  }

  /** The day with the share of it that has passed. */
  timeAt(instant: number): number {
    const day = this.dayAt(instant);
    const start = this.instantOf(day);
    return day + (instant - start) / (this.instantOf(day + 1) - start);
  }
}

const MOST_KEPT = 20_000;
