import type { Verdict } from '#libs/policies/controls/request';
import type { Sale } from '#libs/policies/problem';
import type { Arrival } from './path.js';

/**
 * What a request comes to at a price that the controls have set. A path holds only the shoppers who would pay the
 * listed fare, so a higher price loses some of them, and a lower one brings others like them along, while there is room.
 */
export function atPrice(
  arrival: Arrival,
  { fare, demand }: NonNullable<Verdict['price']>,
  draw: number,
  hasRoom: (sale: Sale) => boolean,
): Arrival | undefined {
  const { sale: listed, cancellation } = arrival;
  for (let buyers = Math.floor(demand + draw); buyers > 0; buyers--) {
    const sale = {
      fare: buyers * fare,
      uses: listed.uses.map((use) => ({ ...use, units: buyers * use.units })),
      needs: listed.needs?.map((need) => ({ ...need, size: buyers * need.size })),
    };
    if (!hasRoom(sale)) continue;
    const refund = ((cancellation?.refund ?? 0) * sale.fare) / listed.fare || 0;
    return { ...arrival, sale, cancellation: cancellation && { ...cancellation, refund } };
  }
  return undefined;
}
