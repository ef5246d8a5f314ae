/**
 * What is left of demand that follows `curve`, equal parts of its time, once the share `elapsed` of that time has gone:
 * its share of the whole, and its own curve in as many parts.
 */
export function stillToCome(curve: readonly number[], elapsed: number): { share: number; curve: number[] } {
  const start = Math.min(1, Math.max(0, elapsed));
  const upTo = (time: number) =>
    curve.reduce((sum, weight, part) => sum + weight * Math.min(1, Math.max(0, time * curve.length - part)), 0);
  const edge = (part: number) => upTo(start + ((1 - start) * part) / curve.length);
  const share = (upTo(1) - upTo(start)) / upTo(1);
  return share > 0 ? { share, curve: curve.map((_, part) => edge(part + 1) - edge(part)) } : { share: 0, curve: [1] };
}
