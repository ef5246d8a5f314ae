import { range } from '#libs/common/arrays';
import { SIMULATED, type Stage } from './stage.js';

const GREEN_CARS = [8, 9, 10];
const ACCESSIBLE_CAR = 11;

/** Plans in the manner of an N700S, cut to the given seat counts: 3 + 2 across, and 2 + 2 in the Green cars. */
export async function shinkansenCoaches({ services }: Stage, seatCounts: readonly number[]) {
  const known = new Set((await services.coachTypes.all()).keys());
  const coaches = [];
  for (const [index, seats] of seatCounts.entries()) {
    const car = index + 1;
    const type = `N700S-${seats}`;
    if (!known.has(type)) {
      const name = `${GREEN_CARS.includes(car) ? 'Green' : 'Ordinary'} car, ${seats} seats (illustrative plan)`;
      await services.coachTypes.save(SIMULATED, { code: type, name, plan: planOf(car, seats) });
      known.add(type);
    }
    coaches.push({ code: `${car}`, type });
  }
  return coaches;
}

function planOf(car: number, seats: number) {
  const benches = (GREEN_CARS.includes(car) ? ['AB', 'CD'] : ['ABC', 'DE']).map((bench) => bench.split(''));
  const across = benches.flat();
  const whole = Math.floor(seats / across.length);
  const rest = across.slice(0, seats % across.length);
  const rows = [{ names: range(1, whole + 1).map(String), benches }];
  if (rest.length > 0) rows.push({ names: [`${whole + 1}`], benches: [rest] });
  const attributes = [
    { name: 'window', seats: ['*A', `*${across.at(-1)}`] },
    { name: 'aisle', seats: [`*${benches[0].at(-1)}`, `*${benches[1][0]}`] },
  ];
  if (GREEN_CARS.includes(car)) attributes.push({ name: 'quiet', seats: ['*'] });
  if (car === ACCESSIBLE_CAR) attributes.push({ name: 'wheelchair', seats: [`${whole + 1}*`] });
  return { rows, attributes };
}
