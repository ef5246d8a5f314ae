import type { Money } from '#libs/common/money';
import type { FareFamily } from '#libs/sales/state/offering';

export function presentFamily(family: FareFamily, currency: string) {
  return { ...family, exchangeFee: moneyIfAny(family.exchangeFee, currency) };
}

export function moneyIfAny(minor: number | undefined, currency: string): Money | undefined {
  return minor === undefined || !Number.isFinite(minor) ? undefined : { minor, currency };
}
