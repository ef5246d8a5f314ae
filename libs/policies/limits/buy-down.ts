import { sumBy } from '#libs/common/arrays';
import { itinerariesOf, type Outlook } from './outlook.js';

/**
 * The fare transformation of Fiig, Isler, Hopperstad and Belobaba 2010. `share` of each class's buyers would take any
 * cheaper fare that is open, so opening one is worth only its marginal revenue, which may be less than nothing. A
 * class that is not on the concave frontier of revenue against sales opens with the next one that is.
 */
export function marginalFares({ problem, means }: Outlook, share: number): Float64Array {
  const { products } = problem;
  const heads = (product: number) => products[product].uses[0].units;
  const fares = Float64Array.from(products, ({ fare }) => fare);
  if (share === 0) return fares;
  for (const classes of itinerariesOf(problem)) {
    const frontier: { members: number[]; sales: number; revenue: number }[] = [];
    let [soldAbove, fareAbove] = [0, 0];
    for (const members of classes) {
      const fare = products[members[0]].fare / heads(members[0]);
      const sales = sumBy(members, (product) => heads(product) * means[product]);
      let step = { members, sales, revenue: sales * fare - share * soldAbove * (fareAbove - fare) };
      [soldAbove, fareAbove] = [soldAbove + sales, fare];
      if (soldAbove === 0) continue;
      for (
        let last;
        (last = frontier.at(-1)) && last.revenue * step.sales < step.revenue * last.sales;
        frontier.pop()
      ) {
        step = {
          members: [...last.members, ...step.members],
          sales: last.sales + step.sales,
          revenue: last.revenue + step.revenue,
        };
      }
      frontier.push(step);
    }
    for (const { members, sales, revenue } of frontier) {
      for (const product of members) fares[product] = sales > 0 ? (heads(product) * revenue) / sales : -1;
    }
  }
  return fares;
}
