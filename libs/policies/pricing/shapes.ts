import { range } from '#libs/common/arrays';
import type { Span } from '#libs/inventory/layout';

/** Ties prices together: for each night, its price in terms of a few levels, none of which may be negative. */
export type PriceShape = readonly (readonly number[])[];

/**
 * The usual price, a premium on a peak, and a discount beside it. Section 6.2.2 of Nadarajah, Lim and Ding raises only
 * a peak's first and last nights, which earns 4% less than its Table 5 reports. Raising them all matches it.
 */
export function threeLevels(nights: number, { from, to }: Span): PriceShape {
  return range(0, nights).map((night) => [
    1,
    Number(night >= from && night < to),
    -Number(night === from - 1 || night === to),
  ]);
}

/** The first night costs what the last does, and so on inwards (section 4.2). */
export function mirrored(nights: number): PriceShape {
  const levels = range(0, Math.ceil(nights / 2));
  return range(0, nights).map((night) => levels.map((level) => Number(level === Math.min(night, nights - 1 - night))));
}
