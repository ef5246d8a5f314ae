import type { Money } from '../ui/format';

/** Exact, because the API writes every amount of a currency with the same number of decimals. */
export function addUp(prices: readonly Money[]): Money {
  const [{ amount, currency }] = prices;
  const decimals = amount.split('.')[1]?.length ?? 0;
  const minor = prices.reduce((total, price) => total + BigInt(price.amount.replace('.', '')), 0n);
  const digits = String(minor).padStart(decimals + 1, '0');
  return { amount: decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits, currency };
}
