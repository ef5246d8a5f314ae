import fc from 'fast-check';
import { range, sum } from '#libs/common/arrays';
import { offerOf } from '#libs/policies/choice/mixture';
import { withChoice } from '#libs/policies/choice/model';

export const EVERY_MODEL = ['logit', 'ranking', 'exponomial', 'table'];

const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10);
const exactly = (count, item) => fc.array(item, { minLength: count, maxLength: count });

function segmentOver(products, model) {
  const size = products.length;
  const row = (offered) =>
    exactly(size + 1, tenths(0, 9)).map(([leaving, ...weights]) => {
      const open = weights.map((weight, at) => (offered[at] ? weight : 0));
      return { offered, probabilities: open.map((weight) => weight / (0.1 + leaving + sum(open))) };
    });
  const parameters = {
    logit: () => ({ weights: exactly(size, tenths(1, 60)), noPurchase: tenths(0, 30) }),
    ranking: () => ({ reach: exactly(size, tenths(1, 10)).map((reach) => reach.toSorted((a, b) => b - a)) }),
    exponomial: () => ({ utilities: exactly(size, tenths(0, 30)), noPurchase: tenths(0, 20) }),
    table: () => ({ rows: fc.tuple(...range(1, 1 << size).map((mask) => row(offerOf(mask, size)))) }),
  };
  return fc.record(parameters[model]()).map((chosen) => ({ name: model, model, products, ...chosen }));
}

/** Segments that each consider up to `width` of the products. */
export function anySegments(productCount, models, { least = 1, most = 4, width = 3 } = {}) {
  const considered = fc.shuffledSubarray(range(0, productCount), { minLength: 1, maxLength: width });
  const segment = fc.tuple(considered, fc.constantFrom(...models)).chain((pair) => segmentOver(...pair));
  return fc.array(segment, { minLength: least, maxLength: most });
}

/** Two or three legs and five products, over a few periods: small enough for the exact dynamic programme. */
export function smallChoiceProblems(models, shape) {
  return fc
    .record({
      capacities: fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 2, maxLength: 3 }),
      sales: exactly(
        5,
        fc.tuple(fc.integer({ min: 10, max: 100 }), fc.subarray([0, 1, 2], { minLength: 1, maxLength: 2 })),
      ),
      segments: anySegments(5, models, shape),
      phases: fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), exactly(4, tenths(0, 10))), {
        minLength: 1,
        maxLength: 2,
      }),
    })
    .map(({ capacities, sales, segments, phases }) => {
      const resources = capacities.map((capacity, at) => ({ name: `${at}`, capacity }));
      const products = sales.map(([fare, legs], at) => ({
        name: `${at}`,
        fare,
        uses: [...new Set(legs.map((leg) => leg % resources.length))].map((resource) => ({ resource, units: 1 })),
      }));
      let end = 0;
      const timed = phases.map(([length, rates]) => ({
        end: (end += length),
        rates: segments.map((_, at) => rates[at] / segments.length),
      }));
      return withChoice({ resources, products }, { segments, demand: { arrivals: 'periods', phases: timed } });
    });
}
